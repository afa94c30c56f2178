# A Discourse site behind OCS. See docs/backends/discourse.md.
backends:
  forum:
    type: discourse
    url: https://discuss.example.org
    knowledgebase:
      categories: [6] # the number in a category's address, as in /c/help/6
      solved: true # also the solved topics of any other category

providers:
  - id: community
    name: Example Community
    auth: forum
    services:
      forum: forum
      knowledgebase: forum
      message: forum
      person: forum
      activity: forum
      event: forum # only where the site has the calendar plugin, with events turned on
