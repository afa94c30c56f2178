name: Ember
version: 1.0
summary: Charcoal with an orange glow
description: A color scheme for windows, lists, buttons and selections.
author: ocs-gateway
license: MIT
tags: [dark, warm]
previews: [preview.svg]
