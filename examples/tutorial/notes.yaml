id: notes
keyPrefix: notes_
scopes:
  - {name: "notes:read", description: Read your notes}
  - {name: "notes:write", description: Write notes}
limits:
  perKey: [{limit: 3, windowSeconds: 86400}]
gateway:
  routes:
    - {methods: [GET], path: /notes, scopes: ["notes:read"]}
    - {methods: [POST], path: /notes, scopes: ["notes:write"]}
