/* libltc as a peer for tests and benchmarks. Samples are 16-bit, mono, with no header.
 *
 *   libltc read RATE [SKIP] < samples       a line for each word, after SKIP bytes of header
 *   libltc write RATE FPS FRAMES > samples  from 23:59:59:00, with user bits 87654321
 */
#include <ltc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 4096, QUEUE = 64 };

static int read_words(int rate, size_t skip) {
    LTCDecoder *decoder = ltc_decoder_create(rate / 25, QUEUE);
    short samples[BLOCK];
    ltc_off_t position = 0;
    size_t count = fread(samples, 1, skip, stdin);
    while ((count = fread(samples, sizeof *samples, BLOCK, stdin)) > 0) {
        LTCFrameExt word;
        ltc_decoder_write_s16(decoder, samples, count, position);
        position += count;
        while (ltc_decoder_read(decoder, &word)) {
            unsigned long long bits;
            memcpy(&bits, &word.ltc, sizeof bits);
            printf("%016llX,%lld,%lld\n", bits, word.off_start, word.off_end);
        }
    }
    return ltc_decoder_free(decoder);
}

static int write_words(int rate, double fps, int frames) {
    LTCEncoder *encoder = ltc_encoder_create(rate, fps, fps == 25 ? LTC_TV_625_50 : LTC_TV_525_60, 0);
    SMPTETimecode start = {.hours = 23, .mins = 59, .secs = 59};
    ltc_encoder_set_timecode(encoder, &start);
    ltc_encoder_set_user_bits(encoder, 0x87654321);
    while (frames-- > 0) {
        ltcsnd_sample_t *bytes;
        ltc_encoder_encode_frame(encoder);
        int count = ltc_encoder_get_bufferptr(encoder, &bytes, 1);
        for (int at = 0; at < count; at++) {
            short sample = (bytes[at] - 128) * 256;
            fwrite(&sample, sizeof sample, 1, stdout);
        }
        ltc_encoder_inc_timecode(encoder);
    }
    ltc_encoder_free(encoder);
    return 0;
}

int main(int count, char **arguments) {
    if (count >= 3 && strcmp(arguments[1], "read") == 0) {
        return read_words(atoi(arguments[2]), count > 3 ? atoi(arguments[3]) : 0);
    }
    if (count == 5 && strcmp(arguments[1], "write") == 0) {
        return write_words(atoi(arguments[2]), atof(arguments[3]), atoi(arguments[4]));
    }
    return 2;
}
