name: Plum
version: 1.0
summary: Deep violet with a pink accent
description: A color scheme for windows, lists, buttons and selections.
author: ocs-gateway
license: MIT
tags: [dark]
previews: [preview.svg]
