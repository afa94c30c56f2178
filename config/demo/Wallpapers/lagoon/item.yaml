name: Lagoon
version: 1.2
summary: Layers of calm water
description: A vector drawing in 16:10 that stays sharp on a screen of any size.
author: ocs-gateway
license: CC0-1.0
tags: [abstract, cool]
