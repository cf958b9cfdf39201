curl http://127.0.0.1:3000/api/layouts \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN" \
  -H "Content-Type: application/json" \
  -d '{"name": "my-layout", "parent": "starter-frame",
       "placeholderCount": 2, "publish": true}'
