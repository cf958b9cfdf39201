curl -X PATCH http://127.0.0.1:3000/api/layouts/starter-tiles \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN" \
  -H "Content-Type: application/json" \
  -H "If-Match: *" \
  -d '{"placeholderCount": 4}'
