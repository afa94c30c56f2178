name: Orbits
version: 0.9
summary: Three planets and their sun
description: A vector drawing in 16:10 that stays sharp on a screen of any size.
author: ocs-gateway
license: CC0-1.0
tags: [abstract, dark]
