# Builds packages on an Open Build Service, and offers them to Get New Stuff.
# See docs/backends/obs.md.
backends:
  here:
    type: local
  builds:
    type: obs
    url: https://api.opensuse.org
    # Without targets, every distribution that the instance lists is one.
    targets:
      - name: tumbleweed
        project: openSUSE:Factory
        repository: snapshot
        arch: x86_64

providers:
  - id: packages
    name: Packages
    auth: here
    services:
      person: here
      content: here
      buildservice: builds
