name: Blue Sky
version: 1.0
summary: Green hills on a clear morning
description: A vector drawing in 16:10 that stays sharp on a screen of any size.
author: ocs-gateway
license: CC0-1.0
tags: [landscape, light]
