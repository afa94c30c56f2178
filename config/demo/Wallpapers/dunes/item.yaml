name: Dunes
version: 1.10
summary: Warm sand under a low sun
description: A vector drawing in 16:10 that stays sharp on a screen of any size.
author: ocs-gateway
license: CC0-1.0
tags: [landscape, warm]
