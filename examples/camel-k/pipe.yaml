apiVersion: camel.apache.org/v1
kind: Pipe
metadata:
  name: serial-to-kafka
spec:
  replicas: 1
  source:
    ref:
      apiVersion: camel.apache.org/v1
      kind: Kamelet
      name: serialring-source
    properties:
      port: rfc2217://serial-server:2217
      baudRate: "115200"
      framing: gnss
      maxInFlight: 500
      spoolDirectory: /var/lib/serialring/spool
  sink:
    uri: kafka:serial
    properties:
      # One key keeps the port in one partition.
      key: serial-server
  integration:
    dependencies:
      - mvn:io.github.serialring:camel-serialring:0.1.0-SNAPSHOT
    traits:
      camel:
        properties:
          - camel.component.kafka.brokers=kafka:9092
          - camel.component.kafka.value-serializer=org.apache.kafka.common.serialization.ByteArraySerializer
          - camel.component.kafka.enable-idempotence=true
          - camel.component.kafka.linger-ms=5
      deployment:
        # A port and a spool have one owner, so the old pod must go before the new one starts.
        strategy: Recreate
      health:
        enabled: true
      mount:
        volumes:
          - serialring-spool:/var/lib/serialring
    template:
      spec:
        securityContext:
          fsGroup: 10001
        containers:
          - name: integration
