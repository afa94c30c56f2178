backends:
  faq:
    # Once the package is installed, its name will do: ocs-gateway-faq
    module: ./dist/index.js
    url: http://127.0.0.1:8000/

providers:
  - id: help
    listed: false
    services: { knowledgebase: faq }
