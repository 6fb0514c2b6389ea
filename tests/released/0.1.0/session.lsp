Content-Length: 76

{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}
Content-Length: 53

{"jsonrpc":"2.0","method":"initialized","params":{}}
Content-Length: 45

{"jsonrpc":"2.0","id":2,"method":"shutdown"}
Content-Length: 34

{"jsonrpc":"2.0","method":"exit"}
