name: Meadow
version: 1.0
summary: Soft paper and fresh green
description: A color scheme for windows, lists, buttons and selections.
author: ocs-gateway
license: MIT
tags: [light]
previews: [preview.svg]
