# All of OCS 2.0 in front of a Nextcloud. See docs/backends/nextcloud.md.
backends:
  cloud:
    type: nextcloud
    url: https://cloud.example.org
    # Set this once the gateway's address is in Nextcloud's trusted_proxies.
    trustsProxy: false
    relay:
      # Lets a sync client use the gateway as its only address.
      webdav: true
      paths: [/index.php/avatar]
  # Nextcloud no longer has private data, so the gateway keeps it.
  here: { type: local }

providers:
  - id: team
    name: Team cloud
    auth: cloud
    services:
      person: cloud
      activity: cloud
      sharing: cloud
      federation: cloud
      provisioning: cloud
      privatedata: here
