name: Deep Sea
version: 1.0
summary: Bright signals on dark blue
description: A Konsole color scheme with the eight standard colors.
author: ocs-gateway
license: MIT
tags: [dark, cool]
previews: [preview.svg]
