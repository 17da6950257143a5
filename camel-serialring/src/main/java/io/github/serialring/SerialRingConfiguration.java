package io.github.serialring;

import io.github.serialring.framing.FramerFactory;
import java.time.Duration;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/**
 * The options of an endpoint, or the defaults of the component. They are checked when the endpoint is created. Named
 * values are strings so that a wrong one can be answered with the list of right ones.
 */
@UriParams
public class SerialRingConfiguration implements Cloneable {
    @UriParam(
            label = "common,line",
            defaultValue = "9600",
            description = "The speed of the line, or auto to try the usual rates until messages pass their checksum.")
    private String baudRate = "9600";

    @UriParam(label = "common,line", defaultValue = "8", description = "The number of data bits, 5 to 8.")
    private int dataBits = 8;

    @UriParam(
            label = "common,line",
            defaultValue = "1",
            enums = "1,1.5,2",
            description = "The number of stop bits. A local port has 1.5 on Windows only.")
    private String stopBits = "1";

    @UriParam(
            label = "common,line",
            defaultValue = "none",
            enums = "none,odd,even,mark,space",
            description = "The parity bit.")
    private String parity = "none";

    @UriParam(
            label = "common,line",
            defaultValue = "none",
            enums = "none,rts-cts,dtr-dsr,xon-xoff",
            description = "How the device is told to pause. A local port has dtr-dsr on Windows only.")
    private String flowControl = "none";

    @UriParam(
            label = "common,line",
            defaultValue = "true",
            description = "Whether the DTR line is raised. Many boards restart when it changes.")
    private boolean dtr = true;

    @UriParam(label = "common,line", defaultValue = "true", description = "Whether the RTS line is raised.")
    private boolean rts = true;

    @UriParam(
            label = "common,line",
            defaultValue = "false",
            description = "Whether the driver of a local port switches an RS-485 transceiver with RTS. Most USB"
                    + " adapters do that by themselves.")
    private boolean rs485;

    @UriParam(
            label = "common,line",
            defaultValue = "0",
            description = "With rs485, the time from raising RTS to sending.")
    private Duration rs485DelayBefore = Duration.ZERO;

    @UriParam(
            label = "common,line",
            defaultValue = "0",
            description = "With rs485, the time from the end of sending to lowering RTS.")
    private Duration rs485DelayAfter = Duration.ZERO;

    @UriParam(
            label = "common,life",
            defaultValue = "100ms",
            description = "The first wait before a lost or missing port is tried again. It doubles with each failure.")
    private Duration reconnectDelay = Duration.ofMillis(100);

    @UriParam(
            label = "common,life",
            defaultValue = "1s",
            description = "The longest wait between attempts to open the port. The default grows to reconnectDelay if"
                    + " that is longer.")
    private @Nullable Duration reconnectMaxDelay;

    @UriParam(
            label = "common,life",
            defaultValue = "false",
            description = "Whether the route fails to start if the port cannot be opened. Otherwise it starts and"
                    + " keeps trying.")
    private boolean requirePort;

    @UriParam(
            label = "common,life",
            defaultValue = "0",
            description = "Reopens the port when nothing has come for this long. 0 is off.")
    private Duration silenceTimeout = Duration.ZERO;

    @UriParam(
            label = "common,life",
            defaultValue = "0",
            description = "For this long after each open, input is counted and discarded as stale.")
    private Duration discardOnOpen = Duration.ZERO;

    @UriParam(
            label = "common,life",
            defaultValue = "0",
            description = "For this long after each open, writes wait, for a board that restarts when its port is"
                    + " opened.")
    private Duration settleDelay = Duration.ZERO;

    @UriParam(label = "common,life", description = "Bytes to send after every open, once settleDelay has passed.")
    private @Nullable String onConnect;

    @UriParam(
            label = "common,framing",
            defaultValue = "marker",
            enums = "marker,line,delimiter,fixed,length,idle,raw,slip,cobs,gnss,dsmr,modbus-rtu",
            description = "How the stream is cut into messages.")
    private String framing = "marker";

    @UriParam(
            label = "common,framing",
            description = "A bean that makes a framer of your own for each connection, in place of framing.")
    private @Nullable FramerFactory framer;

    @UriParam(
            label = "common,framing",
            description = "The size in bytes above which a message is oversize. The default is 32768, or half the"
                    + " ring if that is less.")
    private @Nullable Integer maxMessageSize;

    @UriParam(
            label = "common,framing",
            description = "The pause that counts as silence, from 2 ms; 0 is off. The default is 20 ms for idle; off"
                    + " for line, delimiter, raw, slip, cobs and a framer of your own; otherwise 500 ms.")
    private @Nullable Duration idleTimeout;

    @UriParam(
            label = "common,framing",
            defaultValue = "drop",
            enums = "drop,emit",
            description = "Whether bad, partial, oversize and unframed input is only counted, or emitted with its"
                    + " status.")
    private String invalid = "drop";

    @UriParam(
            label = "common,framing",
            description = "Whether line ends and delimiters are removed from bodies. The default is true for line and"
                    + " delimiter, and false otherwise.")
    private @Nullable Boolean strip;

    @UriParam(
            label = "common,framing",
            defaultValue = "$#",
            description = "For marker framing: the bytes, any of which starts a message.")
    private String markers = "$#";

    @UriParam(
            label = "common,framing",
            defaultValue = "true",
            description = "For marker framing: whether a line feed ends a message.")
    private boolean endAtNewline = true;

    @UriParam(label = "common,framing", description = "For delimiter framing: the bytes that end a message.")
    private @Nullable String delimiter;

    @UriParam(
            label = "common,framing",
            defaultValue = "0",
            description = "For delimiter framing: how many more bytes follow the delimiter.")
    private int trailerLength;

    @UriParam(
            label = "common,framing",
            description = "For delimiter, fixed and length framing: the bytes that begin a message.")
    private @Nullable String start;

    @UriParam(label = "common,framing", description = "For fixed framing: the size of a message in bytes.")
    private int length;

    @UriParam(
            label = "common,framing",
            defaultValue = "0",
            description = "For length framing: how many bytes come before the length field, start included.")
    private int lengthOffset;

    @UriParam(
            label = "common,framing",
            defaultValue = "1",
            description = "For length framing: the size of the length field, 1 to 4 bytes.")
    private int lengthSize = 1;

    @UriParam(
            label = "common,framing",
            defaultValue = "0",
            description = "For length framing: what to add to the field's value to get the number of bytes after the"
                    + " field.")
    private int lengthAdjust;

    @UriParam(
            label = "common,framing",
            enums = "big,little",
            description = "The byte order of the length field and the checksum. The default is big, but little for a"
                    + " crc16-modbus checksum.")
    private @Nullable String byteOrder;

    @UriParam(
            label = "common,framing",
            enums = "xor8,sum8,crc16-modbus,crc16-xmodem,crc16-ccitt-false,crc32",
            description = "For delimiter, fixed, length, idle, slip and cobs framing: the checksum that ends each"
                    + " message.")
    private @Nullable String checksum;

    @UriParam(
            label = "common,framing",
            defaultValue = "0",
            description = "How many bytes at the start of a message the checksum does not cover.")
    private int checksumFrom;

    @UriParam(
            label = "common,body",
            description = "A character set. With it, bodies are decoded to a String after framing, and text is"
                    + " written in it. Without it, bodies are byte arrays.")
    private @Nullable String encoding;

    @UriParam(
            label = "common,ring",
            defaultValue = "1000",
            description = "The number of blocks in the ring. Each message takes at least one.")
    private int blockCount = 1000;

    @UriParam(label = "common,ring", defaultValue = "256", description = "The size of a block in bytes.")
    private int blockSize = 256;

    @UriParam(
            label = "common,ring",
            defaultValue = "wait",
            enums = "wait,drop-newest,drop-oldest",
            description = "What a full ring does: stop reading, or drop whole messages.")
    private String overflow = "wait";

    @UriParam(
            label = "consumer,replay",
            defaultValue = "1",
            description = "For a replay: how many times faster than baudRate it runs. 0 is unpaced.")
    private double replaySpeed = 1;

    @UriParam(
            label = "consumer,replay",
            defaultValue = "false",
            description = "For a replay: whether it starts again at its end.")
    private boolean replayLoop;

    @UriParam(
            label = "consumer,delivery",
            defaultValue = "1",
            description = "How many exchanges may be unfinished at once. More than 1 helps with asynchronous steps"
                    + " such as Kafka.")
    private int maxInFlight = 1;

    @UriParam(
            label = "consumer,delivery",
            defaultValue = "1",
            description = "Above 1, the body is a List of up to this many Camel messages.")
    private int batchSize = 1;

    @UriParam(
            label = "consumer,delivery",
            defaultValue = "100ms",
            description = "How long a batch that is not full waits for more messages.")
    private Duration batchTimeout = Duration.ofMillis(100);

    @UriParam(
            label = "consumer,delivery",
            description = "A directory in which messages stay until their exchange has succeeded. Each consumer needs"
                    + " its own.")
    private @Nullable String spoolDirectory;

    @UriParam(
            label = "consumer,delivery",
            defaultValue = "1GiB",
            description = "The most disk space that the spool takes, in bytes or with KiB, MiB or GiB.")
    private String spoolMaxSize = "1GiB";

    @UriParam(
            label = "consumer,delivery",
            defaultValue = "100ms",
            description = "How long an undelivered message may be in the spool before it is safe from a power cut.")
    private Duration spoolSyncInterval = Duration.ofMillis(100);

    @UriParam(label = "producer", description = "Bytes to write after each body, such as a line end.")
    private @Nullable String suffix;

    @UriParam(
            label = "producer",
            defaultValue = "5s",
            description = "How long a write may take, and how long a request waits for its turn. A write that is"
                    + " stuck reopens the port.")
    private Duration writeTimeout = Duration.ofSeconds(5);

    @UriParam(
            label = "producer",
            defaultValue = "false",
            description = "Whether the producer waits for a reply and makes it the body.")
    private boolean sync;

    @UriParam(
            label = "producer",
            defaultValue = "2s",
            description = "With sync, how long to wait for the reply once the request is written.")
    private Duration requestTimeout = Duration.ofSeconds(2);

    @UriParam(
            label = "producer",
            description = "With sync, a regular expression that is searched for in each message to find the reply."
                    + " The default is the first message.")
    private @Nullable String replyPattern;

    @UriParam(
            label = "producer",
            defaultValue = "false",
            description = "Whether the echo of each write is removed from the input, for two-wire RS-485 adapters.")
    private boolean suppressEcho;

    SerialRingConfiguration copy() {
        try {
            return (SerialRingConfiguration) clone();
        } catch (CloneNotSupportedException e) {
            throw new RuntimeCamelException(e);
        }
    }

    public String getBaudRate() {
        return baudRate;
    }

    public void setBaudRate(String baudRate) {
        this.baudRate = baudRate;
    }

    public int getDataBits() {
        return dataBits;
    }

    public void setDataBits(int dataBits) {
        this.dataBits = dataBits;
    }

    public String getStopBits() {
        return stopBits;
    }

    public void setStopBits(String stopBits) {
        this.stopBits = stopBits;
    }

    public String getParity() {
        return parity;
    }

    public void setParity(String parity) {
        this.parity = parity;
    }

    public String getFlowControl() {
        return flowControl;
    }

    public void setFlowControl(String flowControl) {
        this.flowControl = flowControl;
    }

    public boolean isDtr() {
        return dtr;
    }

    public void setDtr(boolean dtr) {
        this.dtr = dtr;
    }

    public boolean isRts() {
        return rts;
    }

    public void setRts(boolean rts) {
        this.rts = rts;
    }

    public boolean isRs485() {
        return rs485;
    }

    public void setRs485(boolean rs485) {
        this.rs485 = rs485;
    }

    public Duration getRs485DelayBefore() {
        return rs485DelayBefore;
    }

    public void setRs485DelayBefore(Duration rs485DelayBefore) {
        this.rs485DelayBefore = rs485DelayBefore;
    }

    public Duration getRs485DelayAfter() {
        return rs485DelayAfter;
    }

    public void setRs485DelayAfter(Duration rs485DelayAfter) {
        this.rs485DelayAfter = rs485DelayAfter;
    }

    public Duration getReconnectDelay() {
        return reconnectDelay;
    }

    public void setReconnectDelay(Duration reconnectDelay) {
        this.reconnectDelay = reconnectDelay;
    }

    public @Nullable Duration getReconnectMaxDelay() {
        return reconnectMaxDelay;
    }

    public void setReconnectMaxDelay(@Nullable Duration reconnectMaxDelay) {
        this.reconnectMaxDelay = reconnectMaxDelay;
    }

    public boolean isRequirePort() {
        return requirePort;
    }

    public void setRequirePort(boolean requirePort) {
        this.requirePort = requirePort;
    }

    public Duration getSilenceTimeout() {
        return silenceTimeout;
    }

    public void setSilenceTimeout(Duration silenceTimeout) {
        this.silenceTimeout = silenceTimeout;
    }

    public Duration getDiscardOnOpen() {
        return discardOnOpen;
    }

    public void setDiscardOnOpen(Duration discardOnOpen) {
        this.discardOnOpen = discardOnOpen;
    }

    public Duration getSettleDelay() {
        return settleDelay;
    }

    public void setSettleDelay(Duration settleDelay) {
        this.settleDelay = settleDelay;
    }

    public @Nullable String getOnConnect() {
        return onConnect;
    }

    public void setOnConnect(@Nullable String onConnect) {
        this.onConnect = onConnect;
    }

    public String getFraming() {
        return framing;
    }

    public void setFraming(String framing) {
        this.framing = framing;
    }

    public @Nullable FramerFactory getFramer() {
        return framer;
    }

    public void setFramer(@Nullable FramerFactory framer) {
        this.framer = framer;
    }

    public @Nullable Integer getMaxMessageSize() {
        return maxMessageSize;
    }

    public void setMaxMessageSize(@Nullable Integer maxMessageSize) {
        this.maxMessageSize = maxMessageSize;
    }

    public @Nullable Duration getIdleTimeout() {
        return idleTimeout;
    }

    public void setIdleTimeout(@Nullable Duration idleTimeout) {
        this.idleTimeout = idleTimeout;
    }

    public String getInvalid() {
        return invalid;
    }

    public void setInvalid(String invalid) {
        this.invalid = invalid;
    }

    public @Nullable Boolean getStrip() {
        return strip;
    }

    public void setStrip(@Nullable Boolean strip) {
        this.strip = strip;
    }

    public String getMarkers() {
        return markers;
    }

    public void setMarkers(String markers) {
        this.markers = markers;
    }

    public boolean isEndAtNewline() {
        return endAtNewline;
    }

    public void setEndAtNewline(boolean endAtNewline) {
        this.endAtNewline = endAtNewline;
    }

    public @Nullable String getDelimiter() {
        return delimiter;
    }

    public void setDelimiter(@Nullable String delimiter) {
        this.delimiter = delimiter;
    }

    public int getTrailerLength() {
        return trailerLength;
    }

    public void setTrailerLength(int trailerLength) {
        this.trailerLength = trailerLength;
    }

    public @Nullable String getStart() {
        return start;
    }

    public void setStart(@Nullable String start) {
        this.start = start;
    }

    public int getLength() {
        return length;
    }

    public void setLength(int length) {
        this.length = length;
    }

    public int getLengthOffset() {
        return lengthOffset;
    }

    public void setLengthOffset(int lengthOffset) {
        this.lengthOffset = lengthOffset;
    }

    public int getLengthSize() {
        return lengthSize;
    }

    public void setLengthSize(int lengthSize) {
        this.lengthSize = lengthSize;
    }

    public int getLengthAdjust() {
        return lengthAdjust;
    }

    public void setLengthAdjust(int lengthAdjust) {
        this.lengthAdjust = lengthAdjust;
    }

    public @Nullable String getByteOrder() {
        return byteOrder;
    }

    public void setByteOrder(@Nullable String byteOrder) {
        this.byteOrder = byteOrder;
    }

    public @Nullable String getChecksum() {
        return checksum;
    }

    public void setChecksum(@Nullable String checksum) {
        this.checksum = checksum;
    }

    public int getChecksumFrom() {
        return checksumFrom;
    }

    public void setChecksumFrom(int checksumFrom) {
        this.checksumFrom = checksumFrom;
    }

    public @Nullable String getEncoding() {
        return encoding;
    }

    public void setEncoding(@Nullable String encoding) {
        this.encoding = encoding;
    }

    public int getBlockCount() {
        return blockCount;
    }

    public void setBlockCount(int blockCount) {
        this.blockCount = blockCount;
    }

    public int getBlockSize() {
        return blockSize;
    }

    public void setBlockSize(int blockSize) {
        this.blockSize = blockSize;
    }

    public String getOverflow() {
        return overflow;
    }

    public void setOverflow(String overflow) {
        this.overflow = overflow;
    }

    public double getReplaySpeed() {
        return replaySpeed;
    }

    public void setReplaySpeed(double replaySpeed) {
        this.replaySpeed = replaySpeed;
    }

    public boolean isReplayLoop() {
        return replayLoop;
    }

    public void setReplayLoop(boolean replayLoop) {
        this.replayLoop = replayLoop;
    }

    public int getMaxInFlight() {
        return maxInFlight;
    }

    public void setMaxInFlight(int maxInFlight) {
        this.maxInFlight = maxInFlight;
    }

    public int getBatchSize() {
        return batchSize;
    }

    public void setBatchSize(int batchSize) {
        this.batchSize = batchSize;
    }

    public Duration getBatchTimeout() {
        return batchTimeout;
    }

    public void setBatchTimeout(Duration batchTimeout) {
        this.batchTimeout = batchTimeout;
    }

    public @Nullable String getSpoolDirectory() {
        return spoolDirectory;
    }

    public void setSpoolDirectory(@Nullable String spoolDirectory) {
        this.spoolDirectory = spoolDirectory;
    }

    public String getSpoolMaxSize() {
        return spoolMaxSize;
    }

    public void setSpoolMaxSize(String spoolMaxSize) {
        this.spoolMaxSize = spoolMaxSize;
    }

    public Duration getSpoolSyncInterval() {
        return spoolSyncInterval;
    }

    public void setSpoolSyncInterval(Duration spoolSyncInterval) {
        this.spoolSyncInterval = spoolSyncInterval;
    }

    public @Nullable String getSuffix() {
        return suffix;
    }

    public void setSuffix(@Nullable String suffix) {
        this.suffix = suffix;
    }

    public Duration getWriteTimeout() {
        return writeTimeout;
    }

    public void setWriteTimeout(Duration writeTimeout) {
        this.writeTimeout = writeTimeout;
    }

    public boolean isSync() {
        return sync;
    }

    public void setSync(boolean sync) {
        this.sync = sync;
    }

    public Duration getRequestTimeout() {
        return requestTimeout;
    }

    public void setRequestTimeout(Duration requestTimeout) {
        this.requestTimeout = requestTimeout;
    }

    public @Nullable String getReplyPattern() {
        return replyPattern;
    }

    public void setReplyPattern(@Nullable String replyPattern) {
        this.replyPattern = replyPattern;
    }

    public boolean isSuppressEcho() {
        return suppressEcho;
    }

    public void setSuppressEcho(boolean suppressEcho) {
        this.suppressEcho = suppressEcho;
    }
}
