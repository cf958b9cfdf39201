ID=$(curl "http://127.0.0.1:3000/api/pages?path=/lifecycle" \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN" |
  node -p 'JSON.parse(fs.readFileSync(0)).items[0].id')

curl "http://127.0.0.1:3000/api/pages/$ID/trace" \
  -H "Authorization: Bearer $MASTERPAGE_ADMIN_TOKEN"
