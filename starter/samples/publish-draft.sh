curl -X POST http://127.0.0.1:3000/api/layouts/starter-tiles/publish \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN"
