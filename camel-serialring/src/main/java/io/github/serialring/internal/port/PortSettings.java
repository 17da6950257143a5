package io.github.serialring.internal.port;

import io.github.serialring.framing.FramerFactory;
import io.github.serialring.internal.link.LineSettings;
import io.github.serialring.ring.Overflow;

/** The checked options that all users of one port share. A time of 0 means off. */
public record PortSettings(LineSettings line, boolean autoBaud, Life life, Messages messages, Ring ring) {

    /** What follows the end of a connection. */
    public enum Ending {
        RECONNECT,
        REPLAY_AGAIN,
        FINISH
    }

    @SuppressWarnings("ArrayRecordComponent") // never changed or compared
    public record Life(
            Ending ending,
            boolean remote,
            int reconnectDelayMillis,
            int reconnectMaxDelayMillis,
            boolean requirePort,
            int silenceTimeoutMillis,
            int discardOnOpenMillis,
            int settleDelayMillis,
            byte[] onConnect) {}

    /** The {@code framing} is a name for use in warnings. */
    public record Messages(
            String framing,
            FramerFactory framers,
            boolean custom,
            int idleMillis,
            int maxMessageSize,
            boolean emitInvalid) {}

    public record Ring(int blockCount, int blockSize, Overflow overflow) {}
}
