package io.github.serialring.internal.link;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client's side of RFC 2217, without any I/O: hears the server's commands and queues what to say. */
final class ComPortControl implements Telnet.Commands {
    private static final int BINARY = 0;
    private static final int SUPPRESS_GO_AHEAD = 3;
    private static final int COM_PORT = 44;

    private static final int SET_BAUDRATE = 1;
    private static final int SET_DATASIZE = 2;
    private static final int SET_PARITY = 3;
    private static final int SET_STOPSIZE = 4;
    private static final int SET_CONTROL = 5;
    private static final int ANSWER_OFFSET = 100;
    private static final int DTR_ON = 8;
    private static final int DTR_OFF = 9;
    private static final int RTS_ON = 11;
    private static final int RTS_OFF = 12;
    private static final Map<Integer, String> OPTION_NAMES =
            Map.of(SET_BAUDRATE, "baudRate", SET_DATASIZE, "dataBits", SET_PARITY, "parity", SET_STOPSIZE, "stopBits");

    private final LineSettings line;
    private final ByteArrayOutputStream outgoing = new ByteArrayOutputStream();
    private final BitSet offered = new BitSet();
    private final BitSet requested = new BitSet();
    private final Map<Integer, byte[]> unconfirmed = new HashMap<>();
    private boolean accepted;
    private boolean refused;
    private @Nullable String alteredOption;

    ComPortControl(LineSettings line) {
        this.line = line;
        for (int option : new int[] {BINARY, SUPPRESS_GO_AHEAD}) {
            sayOnce(offered, Telnet.WILL, option);
            sayOnce(requested, Telnet.DO, option);
        }
        sayOnce(offered, Telnet.WILL, COM_PORT);
    }

    /** Whether the server has taken the option and answered the baud rate. */
    boolean ready() {
        return accepted && !unconfirmed.containsKey(SET_BAUDRATE);
    }

    boolean refused() {
        return refused;
    }

    /** An option that the server answered with another value than was asked, once. */
    @Nullable
    String takeAlteredOption() {
        String option = alteredOption;
        alteredOption = null;
        return option;
    }

    int outgoingSize() {
        return outgoing.size();
    }

    byte[] takeOutgoing() {
        byte[] bytes = outgoing.toByteArray();
        outgoing.reset();
        return bytes;
    }

    void setBaudRate(int baudRate) {
        set(SET_BAUDRATE, ByteBuffer.allocate(4).putInt(baudRate).array());
    }

    /** A rate of zero only asks for the current one, which a live server must answer. */
    void probe() {
        outgoing.writeBytes(Telnet.subnegotiation(COM_PORT, SET_BAUDRATE, new byte[4]));
    }

    @Override
    public void negotiation(int verb, int option) {
        boolean supported = option == BINARY || option == SUPPRESS_GO_AHEAD || option == COM_PORT;
        if (verb == Telnet.DO) {
            sayOnce(offered, supported ? Telnet.WILL : Telnet.WONT, option);
        } else if (verb == Telnet.WILL) {
            sayOnce(requested, supported ? Telnet.DO : Telnet.DONT, option);
        }
        refused |= option == COM_PORT && verb == Telnet.DONT;
        if (option == COM_PORT && verb == Telnet.DO && !accepted) {
            accepted = true;
            sendLineSettings();
        }
    }

    @Override
    public void subnegotiation(byte[] content) {
        if (content.length > 2 && content[0] == COM_PORT) {
            int command = (content[1] & 0xFF) - ANSWER_OFFSET;
            byte[] asked = unconfirmed.remove(command);
            if (asked != null && !Arrays.equals(asked, 0, asked.length, content, 2, content.length)) {
                alteredOption = OPTION_NAMES.getOrDefault(command, alteredOption);
            }
        }
    }

    private void sendLineSettings() {
        set(SET_DATASIZE, line.dataBits());
        set(
                SET_PARITY,
                switch (line.parity()) {
                    case NONE -> 1;
                    case ODD -> 2;
                    case EVEN -> 3;
                    case MARK -> 4;
                    case SPACE -> 5;
                });
        set(
                SET_STOPSIZE,
                switch (line.stopBits()) {
                    case ONE -> 1;
                    case TWO -> 2;
                    case ONE_AND_A_HALF -> 3;
                });
        set(
                SET_CONTROL,
                switch (line.flowControl()) {
                    case NONE -> 1;
                    case XON_XOFF -> 2;
                    case RTS_CTS -> 3;
                    case DTR_DSR -> 19;
                });
        set(SET_CONTROL, line.dtr() ? DTR_ON : DTR_OFF);
        if (line.flowControl() != LineSettings.FlowControl.RTS_CTS) {
            set(SET_CONTROL, line.rts() ? RTS_ON : RTS_OFF);
        }
        // Last, so that its answer says that the server has been through the rest.
        setBaudRate(line.baudRate());
    }

    private void set(int command, int value) {
        set(command, new byte[] {(byte) value});
    }

    private void set(int command, byte[] value) {
        unconfirmed.put(command, value);
        outgoing.writeBytes(Telnet.subnegotiation(COM_PORT, command, value));
    }

    /** Answering an answer would start an endless exchange. */
    private void sayOnce(BitSet said, int verb, int option) {
        if (!said.get(option)) {
            said.set(option);
            outgoing.writeBytes(Telnet.negotiation(verb, option));
        }
    }
}
