curl http://127.0.0.1:3000/api/layout-tree \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN"
