curl http://127.0.0.1:3000/api/pages \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN" \
  -H "Content-Type: application/json" \
  -d '{"path": "/my-page", "title": "My page", "layout": "my-layout",
       "contents": {"ContentPlaceHolder1": "<p>Made with curl.</p>"},
       "publish": true}'
