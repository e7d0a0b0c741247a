# A metered AI API. A plan sets what a customer may call and how much in a month; one unit is
# one token. A request costs its route's units at once, and the API reports the rest afterwards
# with Keyward-Cost or /spend. Customers who prepay also get a balance of credits.
id: assistant
name: Assistant API
keyPrefix: ai_
timeZone: America/New_York
scopes:
  - {name: "models:read", description: List the models}
  - {name: "chat:write", description: Ask a model}
  - {name: "images:write", description: Draw images}
defaultScopes: ["models:read", "chat:write", "images:write"]
owners:
  defaultPlan: free
plans:
  free:
    scopes: ["models:read", "chat:write"]
    maxKeys: 2
    limits:
      - {limit: 10000, windowSeconds: 60, sliding: true}
      - {limit: 100000, per: month}
  pro:
    maxKeys: 20
    limits:
      - {limit: 200000, windowSeconds: 60, sliding: true}
      - {limit: 20000000, per: month}
      - {limit: 250000, per: day, scope: "images:write"}
  prepaid:
    limits:
      - {limit: 200000, windowSeconds: 60, sliding: true}
notices:
  quotaPercents: [80, 100]
  creditsBelow: 50000
login:
  issuer: https://assistant.example
  secretEnv: KEYWARD_JWT_SECRET
gateway:
  routes:
    - {methods: [GET], path: /v1/models, scopes: ["models:read"], cost: 0}
    - {methods: [POST], path: /v1/chat, scopes: ["chat:write"], cost: 100}
    - {methods: [POST], path: /v1/images, scopes: ["images:write"], cost: 5000}
