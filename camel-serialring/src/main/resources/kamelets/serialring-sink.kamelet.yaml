apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: serialring-sink
  labels:
    camel.apache.org/kamelet.type: sink
spec:
  definition:
    title: SerialRing Sink
    description: Writes each message to a serial port. Options that are not listed can be set as camel.component.serialring.* properties.
    type: object
    required:
      - port
    properties:
      port:
        title: Port
        description: "A device such as /dev/ttyUSB0 or COM10, usb:VENDOR:PRODUCT with an optional :SERIAL, tcp://host:port, rfc2217://host:port, or replay: and a file or classpath: resource."
        type: string
        example: /dev/ttyUSB0
      scheme:
        title: Scheme
        description: The name of the component. It is a placeholder because Camel K refuses a literal scheme outside its catalog.
        type: string
        default: serialring
      baudRate:
        title: Baud Rate
        description: "The speed of the line, or auto to try the usual rates until messages pass their checksum."
        type: string
      dataBits:
        title: Data Bits
        description: "The number of data bits, 5 to 8."
        type: integer
      stopBits:
        title: Stop Bits
        description: "The number of stop bits. A local port has 1.5 on Windows only."
        type: string
      parity:
        title: Parity
        description: "The parity bit."
        type: string
      flowControl:
        title: Flow Control
        description: "How the device is told to pause. A local port has dtr-dsr on Windows only."
        type: string
      framing:
        title: Framing
        description: "How the stream is cut into messages."
        type: string
      encoding:
        title: Encoding
        description: "A character set. With it, bodies are decoded to a String after framing, and text is written in it. Without it, bodies are byte arrays."
        type: string
      suffix:
        title: Suffix
        description: "Bytes to write after each body, such as a line end."
        type: string
      writeTimeout:
        title: Write Timeout
        description: "How long a write may take, and how long a request waits for its turn. A write that is stuck reopens the port."
        type: string
      sync:
        title: Sync
        description: "Whether the producer waits for a reply and makes it the body."
        type: boolean
      requestTimeout:
        title: Request Timeout
        description: "With sync, how long to wait for the reply once the request is written."
        type: string
      replyPattern:
        title: Reply Pattern
        description: "With sync, a regular expression that is searched for in each message to find the reply. The default is the first message."
        type: string
      suppressEcho:
        title: Suppress Echo
        description: "Whether the echo of each write is removed from the input, for two-wire RS-485 adapters."
        type: boolean
  dependencies:
    - camel:kamelet
    - mvn:io.github.serialring:camel-serialring:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "{{scheme}}:{{port}}"
            parameters:
              baudRate: "{{?baudRate}}"
              dataBits: "{{?dataBits}}"
              stopBits: "{{?stopBits}}"
              parity: "{{?parity}}"
              flowControl: "{{?flowControl}}"
              framing: "{{?framing}}"
              encoding: "{{?encoding}}"
              suffix: "{{?suffix}}"
              writeTimeout: "{{?writeTimeout}}"
              sync: "{{?sync}}"
              requestTimeout: "{{?requestTimeout}}"
              replyPattern: "{{?replyPattern}}"
              suppressEcho: "{{?suppressEcho}}"
