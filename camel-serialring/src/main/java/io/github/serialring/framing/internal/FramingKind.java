package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.internal.common.FramingSettings;
import io.github.serialring.framing.internal.gnss.Gnss;
import io.github.serialring.framing.internal.layout.DelimiterFramer;
import io.github.serialring.framing.internal.layout.FixedSize;
import io.github.serialring.framing.internal.layout.LengthField;
import io.github.serialring.framing.internal.layout.StartAndDelimiter;
import io.github.serialring.framing.internal.meter.Dsmr;
import io.github.serialring.framing.internal.modbus.ModbusRtu;
import io.github.serialring.framing.internal.packet.CobsFramer;
import io.github.serialring.framing.internal.packet.IdleFramer;
import io.github.serialring.framing.internal.packet.RawFramer;
import io.github.serialring.framing.internal.packet.SlipFramer;
import io.github.serialring.framing.internal.search.SearchFramer;
import io.github.serialring.framing.internal.text.LineFramer;
import io.github.serialring.framing.internal.text.MarkerFramer;
import io.github.serialring.internal.options.OptionValues;
import io.github.serialring.internal.options.Options;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/** The values of the {@code framing} option, with what each takes and assumes. */
public enum FramingKind {
    MARKER,
    LINE,
    DELIMITER,
    FIXED,
    LENGTH,
    IDLE,
    RAW,
    SLIP,
    COBS,
    GNSS,
    DSMR,
    MODBUS_RTU;

    /** The options that this framing takes beyond those that all do. */
    Set<String> options() {
        return switch (this) {
            case MARKER -> Set.of("markers", "endAtNewline");
            case DELIMITER -> Set.of("delimiter", "trailerLength", "start", "checksum", "checksumFrom", "byteOrder");
            case FIXED -> Set.of("length", "start", "checksum", "checksumFrom", "byteOrder");
            case LENGTH ->
                Set.of("lengthOffset", "lengthSize", "lengthAdjust", "start", "checksum", "checksumFrom", "byteOrder");
            case IDLE, SLIP, COBS -> Set.of("checksum", "checksumFrom", "byteOrder");
            case LINE, RAW, GNSS, DSMR, MODBUS_RTU -> Set.of();
        };
    }

    static void refuseOptionsOtherThan(Set<String> accepted, Options options) {
        for (FramingKind other : values()) {
            for (String option : other.options()) {
                if (options.isGiven(option) && !accepted.contains(option)) {
                    String takers = Arrays.stream(values())
                            .filter(kind -> kind.options().contains(option))
                            .map(OptionValues::spelling)
                            .collect(Collectors.joining(", "));
                    options.acceptOnlyWith(false, "framing=" + takers, option);
                }
            }
        }
    }

    Framer newFramer(FramingSettings settings) {
        Options options = settings.options();
        return switch (this) {
            case MARKER -> new MarkerFramer(options.bytes("markers"), options.flag("endAtNewline"), settings.strip());
            case LINE -> new LineFramer(settings.strip());
            case DELIMITER ->
                options.bytes("start").length == 0
                        ? new DelimiterFramer(settings)
                        : new SearchFramer(settings, new StartAndDelimiter(settings));
            case FIXED -> new SearchFramer(settings, new FixedSize(settings));
            case LENGTH -> new SearchFramer(settings, new LengthField(settings));
            case IDLE -> new IdleFramer(settings);
            case RAW -> new RawFramer(settings);
            case SLIP -> new SlipFramer(settings);
            case COBS -> new CobsFramer(settings);
            case GNSS -> Gnss.newFramer(settings);
            case DSMR -> new SearchFramer(settings, new Dsmr());
            case MODBUS_RTU -> new SearchFramer(settings, new ModbusRtu());
        };
    }

    int defaultIdleMillis() {
        return switch (this) {
            case IDLE -> 20;
            case LINE, DELIMITER, RAW, SLIP, COBS -> 0;
            case MARKER, FIXED, LENGTH, GNSS, DSMR, MODBUS_RTU -> 500;
        };
    }

    boolean stripsByDefault() {
        return this == LINE || this == DELIMITER;
    }

    boolean hasOwnChecksum() {
        return this == GNSS || this == DSMR || this == MODBUS_RTU;
    }
}
