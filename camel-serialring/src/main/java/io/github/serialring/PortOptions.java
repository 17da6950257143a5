package io.github.serialring;

import static io.github.serialring.internal.text.OptionValues.bytes;
import static io.github.serialring.internal.text.OptionValues.choice;
import static io.github.serialring.internal.text.OptionValues.inRange;
import static io.github.serialring.internal.text.OptionValues.invalid;
import static io.github.serialring.internal.text.OptionValues.millis;

import io.github.serialring.internal.link.LineSettings;
import io.github.serialring.internal.link.LineSettings.FlowControl;
import io.github.serialring.internal.link.LineSettings.Parity;
import io.github.serialring.internal.link.LineSettings.StopBits;
import io.github.serialring.internal.link.PortAddress;
import io.github.serialring.internal.link.ReplayLink;
import io.github.serialring.internal.port.PortSettings;
import io.github.serialring.internal.port.PortSettings.Ending;
import io.github.serialring.ring.Overflow;
import java.time.Duration;
import java.util.Set;

/** Checks the options that belong to a port, and turns them into its settings. */
final class PortOptions {
    private static final int LARGEST_RING = 1 << 30;
    /** A block's own objects, which outweigh a small one's bytes. */
    private static final int BLOCK_OVERHEAD = 96;

    private static final int DEFAULT_MAX_DELAY_MILLIS = 1000;

    private PortOptions() {}

    /** {@code given} names the options that were set on an endpoint; a default that does not apply is ignored. */
    static PortSettings resolve(PortAddress address, SerialRingConfiguration options, Set<String> given) {
        boolean replay = address instanceof PortAddress.Replay;
        boolean auto = options.getBaudRate().equalsIgnoreCase("auto");
        PortSettings.Ring ring = ring(options);
        PortSettings.Messages messages = FramingOptions.resolve(options, given, ring, auto);
        LineSettings line = line(options, auto);
        if (auto && (replay || (address instanceof PortAddress.Server server && !server.rfc2217()))) {
            throw invalid("baudRate", "auto", "only a number for tcp:// and replay:, which cannot set a line");
        }
        require(given, replay, "a replay: port", "replaySpeed", "replayLoop");
        require(given, options.isRs485(), "rs485=true", "rs485DelayBefore", "rs485DelayAfter");
        if (options.isRs485() && line.flowControl() == FlowControl.RTS_CTS) {
            throw invalid(
                    "flowControl", options.getFlowControl(), "none, dtr-dsr or xon-xoff with rs485, which needs RTS");
        }
        if (options.isRs485() && given.contains("rs485") && address instanceof PortAddress.Server) {
            throw invalid("rs485", true, "only false for a server; switch RS-485 on in the server");
        }
        double speed = options.getReplaySpeed();
        if (replay && speed != 0 && !(speed > 0 && line.nanosPerByte() / speed <= ReplayLink.MOST_NANOS_PER_BYTE)) {
            throw invalid("replaySpeed", speed, "0, or a factor that gives at least one byte a second");
        }
        return new PortSettings(line, auto, life(address, options, given), messages, ring);
    }

    /** Refuses options that would do nothing without {@code needed}. */
    static void require(Set<String> given, boolean present, String needed, String... dependents) {
        for (String option : dependents) {
            if (!present && given.contains(option)) {
                throw new IllegalArgumentException("Option " + option + " is accepted only with " + needed);
            }
        }
    }

    private static LineSettings line(SerialRingConfiguration options, boolean auto) {
        if (!auto && !options.getBaudRate().matches("[1-9][0-9]{0,8}")) {
            throw invalid("baudRate", options.getBaudRate(), "a positive whole number such as 115200, or auto");
        }
        return new LineSettings(
                auto ? 9600 : Integer.parseInt(options.getBaudRate()),
                inRange("dataBits", options.getDataBits(), 5, 8),
                choice(
                        "stopBits",
                        options.getStopBits().replaceFirst("\\.0$", ""),
                        StopBits.values(),
                        StopBits::spelling),
                choice("parity", options.getParity(), Parity.class),
                choice("flowControl", options.getFlowControl(), FlowControl.class),
                options.isDtr(),
                options.isRts(),
                options.isRs485(),
                rs485Delay("rs485DelayBefore", options.getRs485DelayBefore()),
                rs485Delay("rs485DelayAfter", options.getRs485DelayAfter()));
    }

    /** Linux cuts longer delays down to 100 ms without a word. */
    private static int rs485Delay(String option, Duration delay) {
        if (delay.isNegative() || delay.toMillis() > 100) {
            throw invalid(option, delay.toMillis() + "ms", "a time from 0 to 100 ms");
        }
        return (int) delay.toMillis();
    }

    private static PortSettings.Life life(PortAddress address, SerialRingConfiguration options, Set<String> given) {
        boolean replay = address instanceof PortAddress.Replay;
        Ending afterReplay = options.isReplayLoop() ? Ending.REPLAY_AGAIN : Ending.FINISH;
        int delay = millis("reconnectDelay", options.getReconnectDelay(), 1);
        Duration maxDelay = options.getReconnectMaxDelay();
        byte[] onConnect = bytes("onConnect", options.getOnConnect());
        int discard = millis("discardOnOpen", options.getDiscardOnOpen(), 0);
        // A replay takes a device's options so that the two can be swapped, but has no stale bytes and no listener.
        return new PortSettings.Life(
                replay ? afterReplay : Ending.RECONNECT,
                address instanceof PortAddress.Server,
                delay,
                maxDelay == null
                        ? Math.max(delay, DEFAULT_MAX_DELAY_MILLIS)
                        : millis("reconnectMaxDelay", maxDelay, given.contains("reconnectDelay") ? delay : 1),
                replay || options.isRequirePort(),
                millis("silenceTimeout", options.getSilenceTimeout(), 0),
                replay ? 0 : discard,
                millis("settleDelay", options.getSettleDelay(), 0),
                replay ? new byte[0] : onConnect);
    }

    private static PortSettings.Ring ring(SerialRingConfiguration options) {
        int size = inRange("blockSize", options.getBlockSize(), 1, LARGEST_RING);
        long affordable = Math.min(LARGEST_RING, Runtime.getRuntime().maxMemory() / 2) / (size + BLOCK_OVERHEAD);
        if (options.getBlockCount() < 1 || options.getBlockCount() > affordable) {
            throw invalid(
                    "blockCount",
                    options.getBlockCount(),
                    "1 to " + affordable + " with blockSize=" + size + ", to stay within 1 GiB and half the heap");
        }
        return new PortSettings.Ring(
                options.getBlockCount(), size, choice("overflow", options.getOverflow(), Overflow.class));
    }
}
