package io.github.serialring.internal.link;

/** How the wire is driven. */
public record LineSettings(
        int baudRate,
        int dataBits,
        StopBits stopBits,
        Parity parity,
        FlowControl flowControl,
        boolean dtr,
        boolean rts,
        boolean rs485,
        int rs485DelayBeforeMillis,
        int rs485DelayAfterMillis) {

    public enum StopBits {
        ONE("1"),
        ONE_AND_A_HALF("1.5"),
        TWO("2");

        private final String spelling;

        StopBits(String spelling) {
            this.spelling = spelling;
        }

        public String spelling() {
            return spelling;
        }
    }

    public enum Parity {
        NONE,
        ODD,
        EVEN,
        MARK,
        SPACE
    }

    public enum FlowControl {
        NONE,
        RTS_CTS,
        DTR_DSR,
        XON_XOFF
    }

    public LineSettings withBaudRate(int rate) {
        return new LineSettings(
                rate,
                dataBits,
                stopBits,
                parity,
                flowControl,
                dtr,
                rts,
                rs485,
                rs485DelayBeforeMillis,
                rs485DelayAfterMillis);
    }

    /** How long one byte takes on the wire, with its start, parity and stop bits. */
    public double nanosPerByte() {
        double bits = 1 + dataBits + (parity == Parity.NONE ? 0 : 1) + Double.parseDouble(stopBits.spelling());
        return bits * 1e9 / baudRate;
    }

    /** The usual short form, such as {@code 9600 8N1}. */
    @Override
    public String toString() {
        return baudRate + " " + dataBits + parity.name().charAt(0) + stopBits.spelling();
    }
}
