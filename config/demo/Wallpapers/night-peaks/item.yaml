name: Night Peaks
version: 2.0
summary: Mountains by moonlight
description: A vector drawing in 16:10 that stays sharp on a screen of any size.
author: ocs-gateway
license: CC0-1.0
tags: [landscape, dark]
