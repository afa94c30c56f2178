# The KDE Store for a site's desktops: cached, with files and previews kept on disk.
# See docs/backends/ocs.md and docs/kde-desktops.md.

backends:
  store:
    type: ocs
    url: https://api.kde-look.org/ocs/v1/
    # With `redirect`, desktops fetch files from the store themselves.
    files: keep
    keepAtMost: 10GB

providers:
  # The id is part of the address that desktops file their add-ons under. Do not change it later.
  - id: api.kde-look.org
    name: KDE Store
    auth: store
    services: { content: store, comments: store, person: store }
