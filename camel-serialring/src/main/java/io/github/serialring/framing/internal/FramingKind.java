package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.internal.common.FramingSettings;
import io.github.serialring.framing.internal.gnss.Gnss;
import io.github.serialring.framing.internal.gnss.Tsip;
import io.github.serialring.framing.internal.lab.Astm;
import io.github.serialring.framing.internal.layout.CheckedDelimiter;
import io.github.serialring.framing.internal.layout.DelimiterFramer;
import io.github.serialring.framing.internal.layout.FixedSize;
import io.github.serialring.framing.internal.layout.LengthField;
import io.github.serialring.framing.internal.layout.StartAndDelimiter;
import io.github.serialring.framing.internal.mavlink.Mavlink;
import io.github.serialring.framing.internal.meter.Dsmr;
import io.github.serialring.framing.internal.meter.Hdlc;
import io.github.serialring.framing.internal.meter.Mbus;
import io.github.serialring.framing.internal.meter.Sml;
import io.github.serialring.framing.internal.meter.Tic;
import io.github.serialring.framing.internal.modbus.ModbusAscii;
import io.github.serialring.framing.internal.modbus.ModbusRtu;
import io.github.serialring.framing.internal.packet.CobsFramer;
import io.github.serialring.framing.internal.packet.IdleFramer;
import io.github.serialring.framing.internal.packet.RawFramer;
import io.github.serialring.framing.internal.packet.SlipFramer;
import io.github.serialring.framing.internal.search.SearchFramer;
import io.github.serialring.framing.internal.text.LineFramer;
import io.github.serialring.framing.internal.text.MarkerFramer;
import io.github.serialring.framing.internal.victron.VeDirectFramer;
import io.github.serialring.internal.options.OptionValues;
import io.github.serialring.internal.options.Options;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
    MODBUS_RTU,
    MODBUS_ASCII,
    SML,
    HDLC,
    MBUS,
    TIC,
    VE_DIRECT,
    MAVLINK,
    ASTM,
    TSIP;

    /** The options that this framing takes beyond those that all do. */
    Set<String> options() {
        return switch (this) {
            case MARKER -> Set.of("markers", "endAtNewline");
            case DELIMITER -> withChecksum("delimiter", "trailerLength", "start");
            case FIXED -> withChecksum("length", "start", "checksumTail");
            case LENGTH -> withChecksum("lengthOffset", "lengthSize", "lengthAdjust", "start", "checksumTail");
            case IDLE, SLIP, COBS -> withChecksum();
            case DSMR -> Set.of("checksum");
            default -> Set.of();
        };
    }

    private static Set<String> withChecksum(String... others) {
        return Stream.concat(Stream.of(others), Stream.of("checksum", "checksumFrom", "checksumHex", "byteOrder"))
                .collect(Collectors.toSet());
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
                !hasStart(options)
                        ? new DelimiterFramer(settings)
                        : new SearchFramer(
                                settings,
                                settings.verifier().isOn()
                                        ? new CheckedDelimiter(settings)
                                        : new StartAndDelimiter(settings));
            case FIXED -> new SearchFramer(settings, new FixedSize(settings));
            case LENGTH -> new SearchFramer(settings, new LengthField(settings));
            case IDLE -> new IdleFramer(settings);
            case RAW -> new RawFramer(settings);
            case SLIP -> new SlipFramer(settings);
            case COBS -> new CobsFramer(settings);
            case GNSS -> Gnss.newFramer(settings);
            case DSMR -> new SearchFramer(settings, new Dsmr(options));
            case MODBUS_RTU -> new SearchFramer(settings, new ModbusRtu());
            case MODBUS_ASCII -> new SearchFramer(settings, new ModbusAscii());
            case SML -> new SearchFramer(settings, new Sml());
            case HDLC -> new SearchFramer(settings, new Hdlc());
            case MBUS -> new SearchFramer(settings, new Mbus(settings));
            case TIC -> new SearchFramer(settings, new Tic());
            case VE_DIRECT -> new VeDirectFramer(settings);
            case MAVLINK -> new SearchFramer(settings, new Mavlink());
            case ASTM -> new SearchFramer(settings, new Astm());
            case TSIP -> new SearchFramer(settings, new Tsip());
        };
    }

    int defaultIdleMillis(Options options) {
        return switch (this) {
            case IDLE -> 20;
            case LINE, RAW, SLIP, COBS -> 0;
            // Only silence shows that a last message with a bad checksum is over.
            case DELIMITER -> hasStart(options) && options.isSet("checksum") ? 500 : 0;
            default -> 500;
        };
    }

    /** Whether it takes the option {@code start}, and has it. */
    boolean hasStart(Options options) {
        return options().contains("start") && options.bytes("start").length > 0;
    }

    /** Whether a message ends after so many bytes, with nothing to mark the place. */
    boolean onlyCounts() {
        return this == FIXED || this == LENGTH;
    }

    /** Whether nothing but a silence shows where a message begins, once the count is lost. */
    boolean isBlind(FramingSettings settings) {
        return onlyCounts()
                && !hasStart(settings.options())
                && !settings.verifier().isOn();
    }

    boolean hasEndsToStrip() {
        return !onlyCounts() && this != SLIP && this != COBS;
    }

    boolean stripsByDefault() {
        return this == LINE || this == DELIMITER;
    }

    /** Whether it is a protocol, which needs no further options and can be recognised in a stream. */
    public boolean isProtocol() {
        return switch (this) {
            case MARKER, LINE, DELIMITER, FIXED, LENGTH, IDLE, RAW, SLIP, COBS -> false;
            default -> true;
        };
    }

    boolean hasOwnChecksum() {
        return isProtocol() && this != TSIP;
    }
}
