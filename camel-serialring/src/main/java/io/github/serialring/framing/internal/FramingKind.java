package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import java.util.Set;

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
    public Set<String> options() {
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

    Framer newFramer(FramingSettings settings) {
        return switch (this) {
            case MARKER -> new MarkerFramer(settings);
            case LINE -> new LineFramer(settings);
            case DELIMITER ->
                settings.start.length == 0
                        ? new DelimiterFramer(settings)
                        : new SearchFramer(settings, new StartAndDelimiter(settings));
            case FIXED -> new SearchFramer(settings, new FixedSize(settings));
            case LENGTH -> new SearchFramer(settings, new LengthField(settings));
            case IDLE -> new IdleFramer(settings);
            case RAW -> new RawFramer(settings);
            case SLIP -> new SlipFramer(settings);
            case COBS -> new CobsFramer(settings);
            case GNSS ->
                new SearchFramer(
                        settings,
                        new Nmea(),
                        new OemAscii(),
                        new OemReply(),
                        new OemBinary(),
                        new Ubx(),
                        new Rtcm3(),
                        new Sbf());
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
