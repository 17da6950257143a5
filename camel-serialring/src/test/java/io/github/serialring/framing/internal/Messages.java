package io.github.serialring.framing.internal;

import static io.github.serialring.testkit.Wire.big;
import static io.github.serialring.testkit.Wire.hex;
import static io.github.serialring.testkit.Wire.little;

import io.github.serialring.testkit.Wire;
import java.util.HexFormat;

/** Builds made-up messages of the meters', drones' and analysers' protocols. It shares no code with the component. */
public final class Messages {
    private Messages() {}

    public static String sml(String data) {
        int padding = -data.length() & 3;
        StringBuilder covered = new StringBuilder(hex("1b1b1b1b 01010101"));
        String padded = data + "\0".repeat(padding);
        for (int at = 0; at < padded.length(); at += 4) {
            String word = padded.substring(at, at + 4);
            covered.append(word.equals(hex("1b1b1b1b")) ? word + word : word);
        }
        return withX25(covered + hex("1b1b1b1b 1a") + (char) padding);
    }

    public static String hdlc(boolean segment, String data) {
        String header = withX25(big((segment ? 0xA800 : 0xA000) + 10 + data.length(), 2) + hex("41 0883 13"));
        return "~" + withX25(header + data) + "~";
    }

    public static String mbus(String data) {
        return "h" + big(data.length(), 1).repeat(2) + "h" + data + big(sum(data), 1) + hex("16");
    }

    public static String mbusShort(int control, int address) {
        return hex("10") + (char) control + (char) address + big(control + address, 1) + hex("16");
    }

    /** Each group is a label and its data, with the mode's separator between them. */
    public static String tic(char separator, String... groups) {
        StringBuilder frame = new StringBuilder("\2");
        for (String group : groups) {
            int sum = sum(group) + (separator == '\t' ? separator : 0);
            frame.append('\n')
                    .append(group)
                    .append(separator)
                    .append((char) (sum % 64 + 32))
                    .append('\r');
        }
        return frame + "\3";
    }

    public static String veDirect(String... fields) {
        String text = "\r\n" + String.join("\r\n", fields) + "\r\nChecksum\t";
        return text + big(-sum(text), 1);
    }

    public static String veDirectHex(int command, String data) {
        return ":%X%s\n".formatted(command, digits(data + big(0x55 - command - sum(data), 1)));
    }

    public static String modbusAscii(String frame) {
        return ":" + digits(frame + big(-sum(frame), 1)) + "\r\n";
    }

    public static String mavlink1(int id, int extra, String payload) {
        return hex("fe") + withMavlinkCrc((char) payload.length() + hex("070101") + (char) id + payload, extra);
    }

    /** The signature is empty or has 13 bytes. */
    public static String mavlink2(int id, int extra, String payload, String signature) {
        String header =
                (char) payload.length() + hex(signature.isEmpty() ? "00" : "01") + hex("00070101") + little(id, 3);
        return hex("fd") + withMavlinkCrc(header + payload, extra) + signature;
    }

    public static String astm(int number, String text, boolean last) {
        String covered = number + text + hex(last ? "03" : "17");
        return "\2" + covered + digits(big(sum(covered), 1)) + "\r\n";
    }

    public static String tsip(int id, String data) {
        return hex("10") + (char) id + data.replace(hex("10"), hex("1010")) + hex("1003");
    }

    public static String sirf(String payload) {
        return hex("a0a2") + big(payload.length(), 2) + payload + big(sum(payload) & 0x7FFF, 2) + hex("b0b3");
    }

    public static String skytraq(String payload) {
        return hex("a0a1") + big(payload.length(), 2) + payload + xor(payload) + "\r\n";
    }

    public static String casic(int messageClass, int id, String payload) {
        String padded = payload + "\0".repeat(-payload.length() & 3);
        int sum = (id << 24) + (messageClass << 16) + padded.length();
        for (int at = 0; at < padded.length(); at++) {
            sum += padded.charAt(at) << (8 * (at % 4));
        }
        return hex("bace") + little(padded.length(), 2) + (char) messageClass + (char) id + padded + little(sum, 4);
    }

    public static int sum(String bytes) {
        return bytes.chars().sum();
    }

    public static String xor(String bytes) {
        return big(bytes.chars().reduce(0, (a, b) -> a ^ b), 1);
    }

    /** The reflected CRC with the polynomial 1021, bit by bit. */
    public static int ccitt(int initial, String bytes) {
        int crc = initial;
        for (char value : bytes.toCharArray()) {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc % 2 == 0 ? crc / 2 : (crc / 2) ^ 0x8408;
            }
        }
        return crc;
    }

    private static String withX25(String covered) {
        return covered + little(~ccitt(0xFFFF, covered), 2);
    }

    private static String withMavlinkCrc(String covered, int extra) {
        return covered + little(ccitt(0xFFFF, covered + (char) extra), 2);
    }

    private static String digits(String bytes) {
        return HexFormat.of().withUpperCase().formatHex(Wire.bytes(bytes));
    }
}
