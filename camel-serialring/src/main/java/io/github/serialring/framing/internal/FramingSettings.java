package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.FramerFactory;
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

    private FramingSettings(Builder builder) {
        kind = builder.kind;
        maxMessageSize = builder.maxMessageSize;
        idleMillis = builder.idleMillis == null ? kind.defaultIdleMillis() : builder.idleMillis;
        strip = builder.strip == null ? kind.stripsByDefault() : builder.strip;
        markers = builder.markers;
        endAtNewline = builder.endAtNewline;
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
        return false;
    }

    /** Collects options; null leaves the framing's own default. */
    public static final class Builder {
        private final FramingKind kind;
        private int maxMessageSize = DEFAULT_MAX_MESSAGE_SIZE;
        private @Nullable Integer idleMillis;
        private @Nullable Boolean strip;
        private byte[] markers = {'$', '#'};
        private boolean endAtNewline = true;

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
            this.markers = markers.clone();
            return this;
        }

        public Builder endAtNewline(boolean endAtNewline) {
            this.endAtNewline = endAtNewline;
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
