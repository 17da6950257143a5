package io.github.serialring;

import static io.github.serialring.internal.text.OptionValues.bytes;
import static io.github.serialring.internal.text.OptionValues.choice;
import static io.github.serialring.internal.text.OptionValues.invalid;
import static io.github.serialring.internal.text.OptionValues.millis;

import io.github.serialring.framing.FramerFactory;
import io.github.serialring.framing.internal.Checksum;
import io.github.serialring.framing.internal.FramingKind;
import io.github.serialring.framing.internal.FramingSettings;
import io.github.serialring.internal.port.PortSettings;
import io.github.serialring.internal.text.OptionValues;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks the options that shape messages, and picks the framer. */
final class FramingOptions {
    private enum Invalid {
        DROP,
        EMIT
    }

    private enum Order {
        BIG,
        LITTLE
    }

    private FramingOptions() {}

    static PortSettings.Messages resolve(
            SerialRingConfiguration options, Set<String> given, PortSettings.Ring ring, boolean autoBaud) {
        boolean emit = choice("invalid", options.getInvalid(), Invalid.class) == Invalid.EMIT;
        int maxSize = maxMessageSize(options.getMaxMessageSize(), ring);
        Integer idleMillis = idleMillis(options.getIdleTimeout());
        FramerFactory own = options.getFramer();
        if (own != null && (given.contains("framer") || !given.contains("framing"))) {
            PortOptions.require(given, false, "a built-in framing, and framer replaces that", "framing", "strip");
            refuseOptionsOfOtherFramings(given, Set.of());
            return new PortSettings.Messages(
                    "its framer", own, true, idleMillis == null ? 0 : idleMillis, maxSize, emit);
        }
        FramingKind kind = choice("framing", options.getFraming(), FramingKind.class);
        refuseOptionsOfOtherFramings(given, kind.options());
        PortOptions.require(given, options.getChecksum() != null, "a checksum", "checksumFrom");
        FramingSettings framing = builtIn(kind, options)
                .maxMessageSize(maxSize)
                .idleMillis(idleMillis)
                .build();
        if (autoBaud && !framing.checksummed()) {
            throw invalid(
                    "baudRate",
                    "auto",
                    "auto only with framing=gnss, dsmr or modbus-rtu, or a checksum; else a number");
        }
        return new PortSettings.Messages(
                "framing=" + OptionValues.spelling(kind), framing, false, framing.idleMillis(), maxSize, emit);
    }

    private static FramingSettings.Builder builtIn(FramingKind kind, SerialRingConfiguration options) {
        String checksum = options.getChecksum();
        return FramingSettings.of(kind)
                .strip(options.getStrip())
                .markers(bytes("markers", options.getMarkers()))
                .endAtNewline(options.isEndAtNewline())
                .delimiter(bytes("delimiter", options.getDelimiter()), options.getTrailerLength())
                .start(bytes("start", options.getStart()))
                .length(options.getLength())
                .lengthField(options.getLengthOffset(), options.getLengthSize(), options.getLengthAdjust())
                .byteOrder(byteOrder(options.getByteOrder()))
                .checksum(
                        checksum == null ? null : choice("checksum", checksum, Checksum.class),
                        options.getChecksumFrom());
    }

    private static void refuseOptionsOfOtherFramings(Set<String> given, Set<String> accepted) {
        for (String option : given) {
            List<String> takers = Arrays.stream(FramingKind.values())
                    .filter(kind -> kind.options().contains(option))
                    .map(OptionValues::spelling)
                    .toList();
            PortOptions.require(
                    given,
                    takers.isEmpty() || accepted.contains(option),
                    "framing=" + String.join(", ", takers),
                    option);
        }
    }

    private static int maxMessageSize(@Nullable Integer given, PortSettings.Ring ring) {
        int capacity = ring.blockCount() * ring.blockSize();
        if (given == null) {
            return Math.max(1, Math.min(FramingSettings.DEFAULT_MAX_MESSAGE_SIZE, capacity / 2));
        }
        if (given < 1 || given > capacity) {
            throw invalid("maxMessageSize", given, "1 to " + capacity + " bytes, which is blockCount times blockSize");
        }
        return given;
    }

    private static @Nullable Integer idleMillis(@Nullable Duration given) {
        if (given == null) {
            return null;
        }
        return given.isZero() ? 0 : millis("idleTimeout", given, 2);
    }

    private static @Nullable ByteOrder byteOrder(@Nullable String given) {
        if (given == null) {
            return null;
        }
        return choice("byteOrder", given, Order.class) == Order.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }
}
