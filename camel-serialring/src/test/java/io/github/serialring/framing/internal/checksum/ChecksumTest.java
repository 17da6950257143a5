package io.github.serialring.framing.internal.checksum;

import static io.github.serialring.testkit.Wire.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A CRC's published check value is that of the nine digits. */
class ChecksumTest {
    private static final byte[] DIGITS = bytes("..123456789.");

    @ParameterizedTest
    @CsvSource({
        "XOR8,31",
        "SUM8,DD",
        "CRC16_MODBUS,4B37",
        "CRC16_XMODEM,31C3",
        "CRC16_CCITT_FALSE,29B1",
        "CRC32,CBF43926"
    })
    void eachOptionGivesItsCheckValue(Checksum checksum, String check) {
        assertThat(checksum.of(DIGITS, 2, 11)).isEqualTo(Long.parseLong(check, 16));
    }

    @Test
    void theProtocolsCrcsGiveTheirCheckValues() {
        assertThat(Crc.IBM.of(0, DIGITS, 2, 11)).as("CRC-16/ARC").isEqualTo(0xBB3D);
        assertThat(Crc.QUALCOMM_24.of(0, DIGITS, 2, 11)).as("CRC-24Q").isEqualTo(0xCDE703);
    }
}
