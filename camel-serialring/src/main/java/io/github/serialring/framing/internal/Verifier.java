package io.github.serialring.framing.internal;

import io.github.serialring.framing.Status;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Applies the {@code checksum}, {@code checksumFrom} and {@code byteOrder} options to a message. */
final class Verifier {
    private final @Nullable Checksum checksum;
    private final int uncovered;
    private final ByteOrder order;

    Verifier(@Nullable Checksum checksum, int uncovered, @Nullable ByteOrder order) {
        this.checksum = checksum;
        this.uncovered = uncovered;
        // Modbus sends its CRC low byte first, and its numbers high byte first.
        ByteOrder usual = checksum == Checksum.CRC16_MODBUS ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        this.order = order == null ? usual : order;
    }

    boolean isOn() {
        return checksum != null;
    }

    int size() {
        return checksum == null ? 0 : checksum.size;
    }

    /** The length of the shortest message that can verify: the checksum must cover something. */
    int shortest() {
        return checksum == null ? 1 : uncovered + 1 + checksum.size;
    }

    /** The checksum is in the last bytes before {@code to}. */
    Status statusOf(byte[] bytes, int from, int to) {
        if (checksum == null) {
            return Status.UNCHECKED;
        }
        int at = to - checksum.size;
        return to - from >= shortest()
                        && checksum.of(bytes, from + uncovered, at) == Bytes.unsigned(bytes, at, checksum.size, order)
                ? Status.OK
                : Status.BAD_CHECKSUM;
    }
}
