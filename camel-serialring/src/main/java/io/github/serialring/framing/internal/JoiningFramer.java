package io.github.serialring.framing.internal;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Framer;
import io.github.serialring.framing.FramerFactory;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.ByteSet;
import io.github.serialring.framing.internal.common.FramingSettings;
import io.github.serialring.framing.internal.common.HearsWrites;
import io.github.serialring.internal.options.Options;
import org.jspecify.annotations.Nullable;

/** Frames a stream that may begin in the middle of a message: what comes before the first boundary is partial. */
final class JoiningFramer implements Framer, HearsWrites {
    /** Tells whether a valid message at the very start of the stream is known to be whole. */
    private interface Proof {
        boolean holds(byte firstByte, Status status);
    }

    private static final Proof CHECKSUM = (firstByte, status) -> status == Status.OK;
    private static final Proof NONE = (firstByte, status) -> false;

    private final Framer framer;
    private final Proof proof;
    /** Messages of a mere length show no boundary, so only silence is one. */
    private final boolean needsSilence;

    private boolean begun;
    private byte firstByte;
    private boolean aligned;

    private JoiningFramer(Framer framer, Proof proof, boolean needsSilence) {
        this.framer = framer;
        this.proof = proof;
        this.needsSilence = needsSilence;
    }

    static FramerFactory ofCustom(FramerFactory own) {
        return () -> new JoiningFramer(own.newFramer(), CHECKSUM, false);
    }

    static FramerFactory of(FramingKind kind, FramingSettings settings) {
        Options options = settings.options();
        boolean needsSilence = kind.isBlind(settings);
        if (kind == FramingKind.RAW || (needsSilence && settings.idleMillis() == 0)) {
            if (options.flag("alignOnOpen")) {
                options.acceptOnlyWith(
                        false,
                        "a framing that shows where a message ends, or an idleTimeout for fixed and length",
                        "alignOnOpen");
            }
            return () -> kind.newFramer(settings);
        }
        Proof proof = kind.hasStart(options) ? (firstByte, status) -> true : proofOf(kind, settings);
        return () -> new JoiningFramer(kind.newFramer(settings), proof, needsSilence);
    }

    private static Proof proofOf(FramingKind kind, FramingSettings settings) {
        return switch (kind) {
            case MARKER -> {
                ByteSet markers = new ByteSet(settings.options().bytes("markers"));
                yield (firstByte, status) -> markers.contains(firstByte);
            }
            case DSMR, ASTM -> (firstByte, status) -> true;
            case GNSS -> (firstByte, status) -> status == Status.OK || firstByte == '$';
            default ->
                kind.isProtocol() || kind.onlyCounts() || settings.verifier().isStrong() ? CHECKSUM : NONE;
        };
    }

    @Override
    public void accept(byte[] bytes, int offset, int length, FrameSink sink) {
        if (!begun && length > 0) {
            begun = true;
            firstByte = bytes[offset];
        }
        framer.accept(bytes, offset, length, guarded(sink));
    }

    @Override
    public void silence(FrameSink sink) {
        framer.silence(guarded(sink));
        aligned |= needsSilence;
    }

    @Override
    public void cut(FrameSink sink) {
        framer.cut(guarded(sink));
    }

    @Override
    public void endOfInput(FrameSink sink) {
        framer.endOfInput(guarded(sink));
    }

    @Override
    public void wrote(byte[] bytes) {
        if (framer instanceof HearsWrites hearer) {
            hearer.wrote(bytes);
        }
    }

    private FrameSink guarded(FrameSink sink) {
        return aligned ? sink : new Guard(sink);
    }

    private Status judged(Status status) {
        boolean stands = aligned || status == Status.OVERSIZE || (status.isValid() && proof.holds(firstByte, status));
        aligned |= !needsSilence;
        return stands ? status : Status.PARTIAL;
    }

    private final class Guard implements FrameSink {
        private final FrameSink sink;

        Guard(FrameSink sink) {
            this.sink = sink;
        }

        @Override
        public void append(byte[] bytes, int offset, int length) {
            sink.append(bytes, offset, length);
        }

        @Override
        public void end(Status status, @Nullable String protocol, @Nullable String type) {
            sink.end(judged(status), protocol, type);
        }

        @Override
        public void skip(int length) {
            sink.skip(length);
        }
    }
}
