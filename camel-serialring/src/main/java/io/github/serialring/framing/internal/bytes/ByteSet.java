package io.github.serialring.framing.internal.bytes;

/** A set of byte values to search for. Up to three are found eight bytes at a time. */
public final class ByteSet {

    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private final boolean[] members = new boolean[256];
    private final boolean small;
    private final long first;
    private final long second;
    private final long third;
    /** One more than the greatest member, in every byte; 0 if that is no ASCII value. */
    private final long ceiling;

    public ByteSet(byte... values) {
        int greatest = 0;
        for (byte value : values) {
            members[value & 0xFF] = true;
            greatest = Math.max(greatest, value & 0xFF);
        }
        ceiling = greatest < 0x80 ? (greatest + 1) * LOW_BITS : 0;
        small = values.length <= 3;
        first = (values[0] & 0xFF) * LOW_BITS;
        second = (values[values.length / 2] & 0xFF) * LOW_BITS;
        third = (values[values.length - 1] & 0xFF) * LOW_BITS;
    }

    public boolean contains(byte value) {
        return members[value & 0xFF];
    }

    /** The index of the first member at or after {@code from}, or {@code to} if there is none before it. */
    public int find(byte[] bytes, int from, int to) {
        int at = from;
        if (small) {
            for (; at <= to - Long.BYTES; at += Long.BYTES) {
                long word = Bytes.int64(bytes, at);
                // Markers and line ends sort below digits and letters, so one subtraction clears most words.
                if (ceiling != 0 && ((word - ceiling) & ~word & HIGH_BITS) == 0) {
                    continue;
                }
                long hits = (zeroBytes(word ^ first) | zeroBytes(word ^ second) | zeroBytes(word ^ third)) & HIGH_BITS;
                if (hits != 0) {
                    return at + (Long.numberOfTrailingZeros(hits) >>> 3);
                }
            }
        }
        while (at < to && !contains(bytes[at])) {
            at++;
        }
        return at;
    }

    /** Sets the high bit of the lowest zero byte. A borrow may set higher ones too, which nobody looks at. */
    private static long zeroBytes(long word) {
        return (word - LOW_BITS) & ~word;
    }
}
