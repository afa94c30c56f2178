# Open-Xchange App Suite behind OCS. See docs/backends/open-xchange.md.
backends:
  groupware:
    type: open-xchange
    url: https://mail.example.org/ajax
    folders: [31, 45] # Drive folders to offer as content

providers:
  - id: office
    name: Our groupware
    auth: groupware
    services:
      person: groupware
      event: groupware
      message: groupware
      content: groupware
      privatedata: groupware
      provisioning: groupware
