apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: serialring-source
  labels:
    camel.apache.org/kamelet.type: source
spec:
  definition:
    title: SerialRing Source
    description: Reads messages from a serial port. Options that are not listed can be set as camel.component.serialring.* properties.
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
      onConnect:
        title: On Connect
        description: "Bytes to send after every open, once settleDelay has passed."
        type: string
      silenceTimeout:
        title: Silence Timeout
        description: "Reopens the port when nothing has come for this long. 0 is off."
        type: string
      framing:
        title: Framing
        description: "How the stream is cut into messages."
        type: string
      delimiter:
        title: Delimiter
        description: "For delimiter framing: the bytes that end a message."
        type: string
      checksum:
        title: Checksum
        description: "For delimiter, fixed, length, idle, slip and cobs framing: the checksum that ends each message."
        type: string
      idleTimeout:
        title: Idle Timeout
        description: "The pause that counts as silence, from 2 ms; 0 is off. The default is 20 ms for idle; off for line, delimiter, raw, slip, cobs and a framer of your own; otherwise 500 ms."
        type: string
      invalid:
        title: Invalid
        description: "Whether bad, partial, oversize and unframed input is only counted, or emitted with its status."
        type: string
      strip:
        title: Strip
        description: "Whether line ends and delimiters are removed from bodies. The default is true for line and delimiter, and false otherwise."
        type: boolean
      encoding:
        title: Encoding
        description: "A character set. With it, bodies are decoded to a String after framing, and text is written in it. Without it, bodies are byte arrays."
        type: string
      overflow:
        title: Overflow
        description: "What a full ring does: stop reading, or drop whole messages."
        type: string
      maxInFlight:
        title: Max In Flight
        description: "How many exchanges may be unfinished at once. More than 1 helps with asynchronous steps such as Kafka."
        type: integer
      batchSize:
        title: Batch Size
        description: "Above 1, the body is a List of up to this many Camel messages."
        type: integer
      spoolDirectory:
        title: Spool Directory
        description: "A directory in which messages stay until their exchange has succeeded. Each consumer needs its own."
        type: string
      spoolMaxSize:
        title: Spool Max Size
        description: "The most disk space that the spool takes, in bytes or with KiB, MiB or GiB."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.serialring:camel-serialring:0.1.0-SNAPSHOT
  template:
    from:
      uri: "{{scheme}}:{{port}}"
      parameters:
        baudRate: "{{?baudRate}}"
        dataBits: "{{?dataBits}}"
        stopBits: "{{?stopBits}}"
        parity: "{{?parity}}"
        flowControl: "{{?flowControl}}"
        onConnect: "{{?onConnect}}"
        silenceTimeout: "{{?silenceTimeout}}"
        framing: "{{?framing}}"
        delimiter: "{{?delimiter}}"
        checksum: "{{?checksum}}"
        idleTimeout: "{{?idleTimeout}}"
        invalid: "{{?invalid}}"
        strip: "{{?strip}}"
        encoding: "{{?encoding}}"
        overflow: "{{?overflow}}"
        maxInFlight: "{{?maxInFlight}}"
        batchSize: "{{?batchSize}}"
        spoolDirectory: "{{?spoolDirectory}}"
        spoolMaxSize: "{{?spoolMaxSize}}"
      steps:
        - to: kamelet:sink
