name: Parchment
version: 1.0
summary: Ink colors on warm paper
description: A Konsole color scheme with the eight standard colors.
author: ocs-gateway
license: MIT
tags: [light, warm]
previews: [preview.svg]
