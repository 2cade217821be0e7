# yaml-language-server: $schema=courier.schema.json
http:
  port: 8080
delivery:
  providers:
    mail: { type: smtp, host: 127.0.0.1, port: 2525, from: courier@example.com }
    relay: { type: webhook, url: "http://127.0.0.1:9000/messages" }
    outbox: { type: file, path: outbox.jsonl }
  channels:
    email:
      fallback:
        - use: mail
          timeout: 5000
          limit: { concurrency: 10 }
          circuitBreaker: { failures: 5 }
          retry: { attempts: 2 }
        - outbox
    chat: { use: relay, timeout: 2000 }
