# A community server on the embedded backend alone.
server:
  port: 8080
dataDir: ./data
# Without this line, the database is SQLite in dataDir.
# database: postgres://ocs@db.example.org/ocs

backends:
  here:
    type: local
    registration: approval
    currency: EUR

providers:
  - id: community
    name: Our community
    auth: here
    services:
      content: here
      fan: here
      comments: here
      person: here
      friend: here
      message: here
      activity: here
      knowledgebase: here
      event: here
      forum: here
      privatedata: here
      provisioning: here
