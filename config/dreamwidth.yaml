# Activity, messages and friends from a Dreamwidth site. See docs/backends/dreamwidth.md.
backends:
  journals:
    type: dreamwidth
    url: https://www.dreamwidth.org
    # An invitation lets the invited person read the sender's locked entries at once.
    invitations: false

providers:
  - id: dreamwidth
    name: Dreamwidth
    auth: journals
    services:
      person: journals
      friend: journals
      message: journals
      activity: journals
