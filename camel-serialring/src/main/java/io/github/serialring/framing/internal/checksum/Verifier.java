package io.github.serialring.framing.internal.checksum;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.internal.options.Options;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Applies the {@code checksum}, {@code checksumFrom} and {@code byteOrder} options to a message. */
public final class Verifier {
    public static final Verifier NONE = new Verifier(null, 0, ByteOrder.BIG_ENDIAN);

    private enum Order {
        BIG,
        LITTLE
    }

    private final @Nullable Checksum checksum;
    private final int uncovered;
    private final ByteOrder order;

    private Verifier(@Nullable Checksum checksum, int uncovered, ByteOrder order) {
        this.checksum = checksum;
        this.uncovered = uncovered;
        this.order = order;
    }

    public static Verifier of(Options options, int maxMessageSize) {
        options.acceptOnlyWith(options.isSet("checksum"), "a checksum", "checksumFrom");
        Checksum checksum = options.isSet("checksum") ? options.choice("checksum", Checksum.class) : null;
        // Modbus sends its CRC low byte first, and its numbers high byte first.
        ByteOrder usual = checksum == Checksum.CRC16_MODBUS ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        int uncovered = options.number("checksumFrom", 0, maxMessageSize, " with this maxMessageSize");
        return new Verifier(checksum, uncovered, byteOrder(options, usual));
    }

    public static ByteOrder byteOrder(Options options, ByteOrder usual) {
        if (!options.isSet("byteOrder")) {
            return usual;
        }
        return options.choice("byteOrder", Order.class) == Order.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    public boolean isOn() {
        return checksum != null;
    }

    public int size() {
        return checksum == null ? 0 : checksum.size;
    }

    /** The length of the shortest message that can verify: the checksum must cover something. */
    public int shortest() {
        return checksum == null ? 1 : uncovered + 1 + checksum.size;
    }

    /** The checksum is in the last bytes before {@code to}. */
    public Status statusOf(byte[] bytes, int from, int to) {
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
