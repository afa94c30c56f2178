name: Phosphor
version: 1.0
summary: The green of an old monitor
description: A Konsole color scheme with the eight standard colors.
author: ocs-gateway
license: MIT
tags: [dark]
previews: [preview.svg]
