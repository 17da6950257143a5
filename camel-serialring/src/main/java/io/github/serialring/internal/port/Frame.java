package io.github.serialring.internal.port;

import io.github.serialring.framing.Status;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A whole message on its way to the ring. One instance is reused, and its bytes are only borrowed. */
final class Frame {
    byte[] bytes = new byte[0];
    int offset;
    int length;
    /** How many bytes of the connection came before this message. */
    long position;

    long timestamp;
    Status status = Status.UNCHECKED;

    @Nullable
    String protocol;

    @Nullable
    String type;

    Received toReply(String port) {
        byte[] body = Arrays.copyOfRange(bytes, offset, offset + length);
        return new Received(port, 0, timestamp, 0, status, protocol, type, body);
    }
}
