package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.FramerFactory;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** A built-in framing with its options checked and its defaults filled in. */
public final class FramingSettings implements FramerFactory {
    public static final int DEFAULT_MAX_MESSAGE_SIZE = 32 * 1024;

    final FramingKind kind;
    final int maxMessageSize;
    final int idleMillis;
    final boolean strip;
    final byte[] markers;
    final boolean endAtNewline;
    final byte[] delimiter;
    final int trailerLength;
    final byte[] start;
    final int length;
    final int lengthOffset;
    final int lengthSize;
    final int lengthAdjust;
    final ByteOrder lengthOrder;
    final Verifier verifier;

    private FramingSettings(Builder builder) {
        kind = builder.kind;
        maxMessageSize = builder.maxMessageSize;
        idleMillis = builder.idleMillis == null ? kind.defaultIdleMillis() : builder.idleMillis;
        strip = builder.strip == null ? kind.stripsByDefault() : builder.strip;
        markers = builder.markers;
        endAtNewline = builder.endAtNewline;
        delimiter = builder.delimiter;
        trailerLength = builder.trailerLength;
        start = builder.start;
        length = builder.length;
        lengthOffset = builder.lengthOffset;
        lengthSize = builder.lengthSize;
        lengthAdjust = builder.lengthAdjust;
        lengthOrder = builder.byteOrder == null ? ByteOrder.BIG_ENDIAN : builder.byteOrder;
        Checksum checksum = kind.options().contains("checksum") ? builder.checksum : null;
        verifier = new Verifier(checksum, checksum == null ? 0 : builder.checksumFrom, builder.byteOrder);
        requireRange("checksumFrom", builder.checksumFrom, 0, maxMessageSize);
    }

    public static Builder of(FramingKind kind) {
        return new Builder(kind);
    }

    @Override
    public Framer newFramer() {
        return kind.newFramer(this);
    }

    /** How long a pause must last to be reported as a silence; 0 if none is. */
    public int idleMillis() {
        return idleMillis;
    }

    /** Whether messages can have the status {@code ok}. */
    public boolean checksummed() {
        return kind.hasOwnChecksum() || verifier.isOn();
    }

    static void requireRange(String option, long value, long least, long most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException("Option " + option + " accepts a whole number from " + least + " to "
                    + most + " with this framing and maxMessageSize, not '" + value + "'");
        }
    }

    /** Collects options; null leaves the framing's own default. */
    public static final class Builder {
        private final FramingKind kind;
        private int maxMessageSize = DEFAULT_MAX_MESSAGE_SIZE;
        private @Nullable Integer idleMillis;
        private @Nullable Boolean strip;
        private byte[] markers = {'$', '#'};
        private boolean endAtNewline = true;
        private byte[] delimiter = {};
        private int trailerLength;
        private byte[] start = {};
        private int length;
        private int lengthOffset;
        private int lengthSize = 1;
        private int lengthAdjust;
        private @Nullable ByteOrder byteOrder;
        private @Nullable Checksum checksum;
        private int checksumFrom;

        private Builder(FramingKind kind) {
            this.kind = kind;
        }

        public Builder maxMessageSize(int maxMessageSize) {
            this.maxMessageSize = maxMessageSize;
            return this;
        }

        public Builder idleMillis(@Nullable Integer idleMillis) {
            this.idleMillis = idleMillis;
            return this;
        }

        public Builder strip(@Nullable Boolean strip) {
            this.strip = strip;
            return this;
        }

        public Builder markers(byte[] markers) {
            this.markers = markers;
            return this;
        }

        public Builder endAtNewline(boolean endAtNewline) {
            this.endAtNewline = endAtNewline;
            return this;
        }

        public Builder delimiter(byte[] delimiter, int trailerLength) {
            this.delimiter = delimiter;
            this.trailerLength = trailerLength;
            return this;
        }

        public Builder start(byte[] start) {
            this.start = start;
            return this;
        }

        public Builder length(int length) {
            this.length = length;
            return this;
        }

        public Builder lengthField(int offset, int size, int adjust) {
            lengthOffset = offset;
            lengthSize = size;
            lengthAdjust = adjust;
            return this;
        }

        public Builder byteOrder(@Nullable ByteOrder byteOrder) {
            this.byteOrder = byteOrder;
            return this;
        }

        public Builder checksum(@Nullable Checksum checksum, int from) {
            this.checksum = checksum;
            checksumFrom = from;
            return this;
        }

        /** Throws {@link IllegalArgumentException}, naming the option, if the framing cannot work with these. */
        public FramingSettings build() {
            FramingSettings settings = new FramingSettings(this);
            // Each framer checks its own options when it is constructed.
            settings.newFramer();
            return settings;
        }
    }
}
