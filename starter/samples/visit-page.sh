curl http://127.0.0.1:3000/my-page
