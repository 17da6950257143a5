package io.github.serialring.framing.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import org.jspecify.annotations.Nullable;

/** Collects the letters and digits that name a message. Devices repeat a few names, so their strings are reused. */
final class TypeName {
    private static final int MAX_LENGTH = 32;
    private static final int CACHE_BITS = 8;
    /** Names that share a slot take the next ones, so that two of them do not evict each other for ever. */
    private static final int PROBES = 4;

    private static final boolean[] NAME_BYTES = new boolean[256];

    static {
        for (int c = 0; c < 128; c++) {
            NAME_BYTES[c] = Character.isLetterOrDigit(c);
        }
    }

    private final @Nullable String[] cache = new String[(1 << CACHE_BITS) + PROBES];
    private final byte[] name = new byte[MAX_LENGTH];
    private int length;
    private int hash;
    private boolean collecting;

    void begin() {
        length = 0;
        hash = 0;
        collecting = true;
    }

    /** Takes the next bytes of the message; the name ends at the first one that is no letter or digit. */
    void collect(byte[] bytes, int from, int to) {
        if (!collecting) {
            return;
        }
        int at = from;
        int filled = length;
        int sum = hash;
        for (; at < to && filled < MAX_LENGTH && NAME_BYTES[bytes[at] & 0xFF]; at++) {
            name[filled++] = bytes[at];
            sum = 31 * sum + bytes[at];
        }
        length = filled;
        hash = sum;
        collecting = at == to;
    }

    /** The name collected since {@link #begin}, or null if there is none. */
    @Nullable
    String take() {
        String taken = length == 0 ? null : lookUp();
        length = 0;
        collecting = false;
        return taken;
    }

    private String lookUp() {
        int home = (hash * 0x9E3779B9) >>> (Integer.SIZE - CACHE_BITS);
        int slot = home;
        for (; slot < home + PROBES; slot++) {
            String cached = cache[slot];
            if (cached == null) {
                break;
            }
            if (isName(cached)) {
                return cached;
            }
        }
        String created = new String(name, 0, length, US_ASCII);
        cache[slot < home + PROBES ? slot : home] = created;
        return created;
    }

    private boolean isName(String text) {
        if (text.length() != length) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (text.charAt(i) != name[i]) {
                return false;
            }
        }
        return true;
    }
}
