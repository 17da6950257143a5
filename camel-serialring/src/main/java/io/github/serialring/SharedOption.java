package io.github.serialring;

import io.github.serialring.internal.text.OptionValues;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An option that belongs to the port: given on one endpoint, it applies to all that name that port. */
record SharedOption(
        String name,
        Function<SerialRingConfiguration, @Nullable Object> value,
        Function<SerialRingConfiguration, @Nullable Object> meaning,
        BiConsumer<SerialRingConfiguration, SerialRingConfiguration> copy) {

    static final List<SharedOption> ALL = List.of(
            named("baudRate", SerialRingConfiguration::getBaudRate, SerialRingConfiguration::setBaudRate),
            plain("dataBits", SerialRingConfiguration::getDataBits, SerialRingConfiguration::setDataBits),
            named("stopBits", SerialRingConfiguration::getStopBits, SerialRingConfiguration::setStopBits),
            named("parity", SerialRingConfiguration::getParity, SerialRingConfiguration::setParity),
            named("flowControl", SerialRingConfiguration::getFlowControl, SerialRingConfiguration::setFlowControl),
            plain("dtr", SerialRingConfiguration::isDtr, SerialRingConfiguration::setDtr),
            plain("rts", SerialRingConfiguration::isRts, SerialRingConfiguration::setRts),
            plain("rs485", SerialRingConfiguration::isRs485, SerialRingConfiguration::setRs485),
            plain(
                    "rs485DelayBefore",
                    SerialRingConfiguration::getRs485DelayBefore,
                    SerialRingConfiguration::setRs485DelayBefore),
            plain(
                    "rs485DelayAfter",
                    SerialRingConfiguration::getRs485DelayAfter,
                    SerialRingConfiguration::setRs485DelayAfter),
            plain(
                    "reconnectDelay",
                    SerialRingConfiguration::getReconnectDelay,
                    SerialRingConfiguration::setReconnectDelay),
            plain(
                    "reconnectMaxDelay",
                    SerialRingConfiguration::getReconnectMaxDelay,
                    SerialRingConfiguration::setReconnectMaxDelay),
            plain(
                    "silenceTimeout",
                    SerialRingConfiguration::getSilenceTimeout,
                    SerialRingConfiguration::setSilenceTimeout),
            plain(
                    "discardOnOpen",
                    SerialRingConfiguration::getDiscardOnOpen,
                    SerialRingConfiguration::setDiscardOnOpen),
            plain("settleDelay", SerialRingConfiguration::getSettleDelay, SerialRingConfiguration::setSettleDelay),
            bytes("onConnect", SerialRingConfiguration::getOnConnect, SerialRingConfiguration::setOnConnect),
            named("framing", SerialRingConfiguration::getFraming, SerialRingConfiguration::setFraming),
            plain("framer", SerialRingConfiguration::getFramer, SerialRingConfiguration::setFramer),
            plain(
                    "maxMessageSize",
                    SerialRingConfiguration::getMaxMessageSize,
                    SerialRingConfiguration::setMaxMessageSize),
            plain("idleTimeout", SerialRingConfiguration::getIdleTimeout, SerialRingConfiguration::setIdleTimeout),
            named("invalid", SerialRingConfiguration::getInvalid, SerialRingConfiguration::setInvalid),
            plain("strip", SerialRingConfiguration::getStrip, SerialRingConfiguration::setStrip),
            bytes("markers", SerialRingConfiguration::getMarkers, SerialRingConfiguration::setMarkers),
            plain("endAtNewline", SerialRingConfiguration::isEndAtNewline, SerialRingConfiguration::setEndAtNewline),
            bytes("delimiter", SerialRingConfiguration::getDelimiter, SerialRingConfiguration::setDelimiter),
            plain(
                    "trailerLength",
                    SerialRingConfiguration::getTrailerLength,
                    SerialRingConfiguration::setTrailerLength),
            bytes("start", SerialRingConfiguration::getStart, SerialRingConfiguration::setStart),
            plain("length", SerialRingConfiguration::getLength, SerialRingConfiguration::setLength),
            plain("lengthOffset", SerialRingConfiguration::getLengthOffset, SerialRingConfiguration::setLengthOffset),
            plain("lengthSize", SerialRingConfiguration::getLengthSize, SerialRingConfiguration::setLengthSize),
            plain("lengthAdjust", SerialRingConfiguration::getLengthAdjust, SerialRingConfiguration::setLengthAdjust),
            named("byteOrder", SerialRingConfiguration::getByteOrder, SerialRingConfiguration::setByteOrder),
            named("checksum", SerialRingConfiguration::getChecksum, SerialRingConfiguration::setChecksum),
            plain("checksumFrom", SerialRingConfiguration::getChecksumFrom, SerialRingConfiguration::setChecksumFrom),
            plain("blockCount", SerialRingConfiguration::getBlockCount, SerialRingConfiguration::setBlockCount),
            plain("blockSize", SerialRingConfiguration::getBlockSize, SerialRingConfiguration::setBlockSize),
            named("overflow", SerialRingConfiguration::getOverflow, SerialRingConfiguration::setOverflow),
            plain("replaySpeed", SerialRingConfiguration::getReplaySpeed, SerialRingConfiguration::setReplaySpeed),
            plain("replayLoop", SerialRingConfiguration::isReplayLoop, SerialRingConfiguration::setReplayLoop));

    boolean agrees(SerialRingConfiguration one, SerialRingConfiguration other) {
        return Objects.equals(meaning.apply(one), meaning.apply(other));
    }

    private static <T extends @Nullable Object> SharedOption plain(
            String name, Function<SerialRingConfiguration, T> getter, BiConsumer<SerialRingConfiguration, T> setter) {
        return new SharedOption(
                name, getter::apply, getter::apply, (from, to) -> setter.accept(to, getter.apply(from)));
    }

    private static SharedOption named(
            String name,
            Function<SerialRingConfiguration, String> getter,
            BiConsumer<SerialRingConfiguration, String> setter) {
        return plain(name, getter, setter).comparedAs(OptionValues::bare);
    }

    private static SharedOption bytes(
            String name,
            Function<SerialRingConfiguration, String> getter,
            BiConsumer<SerialRingConfiguration, String> setter) {
        return plain(name, getter, setter).comparedAs(text -> HexFormat.of().formatHex(OptionValues.bytes(name, text)));
    }

    private SharedOption comparedAs(Function<String, String> normalForm) {
        return new SharedOption(
                name,
                value,
                options -> value.apply(options) instanceof String text ? normalForm.apply(text) : null,
                copy);
    }
}
