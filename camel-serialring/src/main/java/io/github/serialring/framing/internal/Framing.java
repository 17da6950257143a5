package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.FramerFactory;
import io.github.serialring.framing.internal.checksum.Verifier;
import io.github.serialring.framing.internal.common.Encoder;
import io.github.serialring.framing.internal.common.FramingSettings;
import io.github.serialring.internal.options.OptionValues;
import io.github.serialring.internal.options.Options;
import java.time.Duration;
import java.util.Set;

/**
 * How a port's stream becomes messages.
 *
 * @param name for use in warnings
 * @param custom whether the framers are a user's own
 * @param checksummed whether messages can have the status {@code ok}
 * @param idleMillis how long a pause must last to be reported as a silence; 0 if none is
 * @param needsEverySilence whether one that is missed lets two messages pass as one
 * @param alignOnOpen whether a port that has just been opened may be in the middle of a message
 * @param joiningFramers for a stream that may begin there
 * @param recovery from bytes that the driver has lost
 * @param options what it was made of
 */
public record Framing(
        String name,
        FramerFactory framers,
        boolean custom,
        boolean checksummed,
        int idleMillis,
        boolean needsEverySilence,
        int maxMessageSize,
        boolean emitInvalid,
        boolean alignOnOpen,
        FramerFactory joiningFramers,
        Recovery recovery,
        Dialect dialect,
        Options options) {
    private static final int DEFAULT_MAX_MESSAGE_SIZE = 32 * 1024;

    /** Where unchecked messages can be trusted again after a loss. */
    public enum Recovery {
        /** Raw pieces of the stream never claim to be whole. */
        NEEDLESS,
        AT_THE_NEXT_MESSAGE,
        /** The framing only counts bytes, so each later message is shifted too. */
        AT_A_PAUSE
    }

    private enum Invalid {
        DROP,
        EMIT
    }

    /** No message may be larger than the ring's {@code capacity}. */
    public static Framing of(Options options, int capacity) {
        boolean emit = options.choice("invalid", Invalid.class) == Invalid.EMIT;
        boolean align = options.flag("alignOnOpen");
        int maxSize = maxMessageSize(options, capacity);
        if (options.isSet("framer") && (options.isGiven("framer") || !options.isGiven("framing"))) {
            options.acceptOnlyWith(false, "a built-in framing, and framer replaces that", "framing", "strip");
            FramingKind.refuseOptionsOtherThan(Set.of(), options);
            FramerFactory own = options.get("framer", FramerFactory.class);
            return new Framing(
                    "its framer",
                    own,
                    true,
                    true,
                    idleMillis(options, 0),
                    false,
                    maxSize,
                    emit,
                    align,
                    JoiningFramer.ofCustom(own),
                    Recovery.AT_THE_NEXT_MESSAGE,
                    Dialect.CUSTOM,
                    options);
        }
        FramingKind kind = options.choice("framing", FramingKind.class);
        FramingKind.refuseOptionsOtherThan(kind.options(), options);
        FramingSettings settings = new FramingSettings(
                options,
                maxSize,
                options.isSet("strip") ? options.flag("strip") : kind.stripsByDefault(),
                idleMillis(options, kind.defaultIdleMillis(options)),
                kind.options().contains("checksumFrom")
                        ? Verifier.of(options, maxSize, kind.options().contains("checksumTail"))
                        : Verifier.NONE);
        // A framer checks its own options when it is constructed.
        kind.newFramer(settings);
        return new Framing(
                "framing=" + OptionValues.spelling(kind),
                () -> kind.newFramer(settings),
                false,
                kind.hasOwnChecksum() || settings.verifier().isOn(),
                settings.idleMillis(),
                kind == FramingKind.IDLE
                        || (kind.onlyCounts() && !settings.verifier().isOn()),
                maxSize,
                emit,
                align,
                JoiningFramer.of(kind, settings),
                recovery(kind, settings),
                Dialect.of(kind, settings),
                options);
    }

    /** A framer for which input is partial up to the first message boundary. */
    public Framer newJoiningFramer() {
        return joiningFramers.newFramer();
    }

    /** Throws, naming the option {@code encode}, if this framing has none. */
    public Encoder encoder() {
        Encoder encoder = dialect.encoder();
        if (encoder == null) {
            throw new IllegalArgumentException("Option encode is not accepted with " + name
                    + ", which cannot encode. Choose a framing that can, or send the whole message, with suffix for"
                    + " its end");
        }
        return encoder;
    }

    private static Recovery recovery(FramingKind kind, FramingSettings settings) {
        if (kind == FramingKind.RAW) {
            return Recovery.NEEDLESS;
        }
        return kind.isBlind(settings) ? Recovery.AT_A_PAUSE : Recovery.AT_THE_NEXT_MESSAGE;
    }

    private static int maxMessageSize(Options options, int capacity) {
        if (!options.isSet("maxMessageSize")) {
            return Math.max(1, Math.min(DEFAULT_MAX_MESSAGE_SIZE, capacity / 2));
        }
        int size = options.get("maxMessageSize", Integer.class);
        if (size < 1 || size > capacity) {
            throw options.invalid("maxMessageSize", "1 to " + capacity + " bytes, which is blockCount times blockSize");
        }
        return size;
    }

    private static int idleMillis(Options options, int usual) {
        if (!options.isSet("idleTimeout")) {
            return usual;
        }
        return options.get("idleTimeout", Duration.class).isZero() ? 0 : options.millis("idleTimeout", 2);
    }
}
