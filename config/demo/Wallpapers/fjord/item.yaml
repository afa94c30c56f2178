name: Fjörd
version: 1.1
summary: Misty ridges at dawn
description: A vector drawing in 16:10 that stays sharp on a screen of any size.
author: ocs-gateway
license: CC0-1.0
tags: [landscape, light]
