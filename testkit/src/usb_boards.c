/* Preloaded into openFPGALoader, this takes the place of USB: FT2232Hs, each wired to an SPI flash
 * and an iCE40.
 *
 * The file that $USB_BOARDS names has a line for each: BUS DEVICE STATE PRODUCT. STATE is good,
 * protected, corrupting, unstarted, flashless or closed. What a flash holds after a write is left
 * beside that file, with .BUS.DEVICE added to the name. */
#include <libftdi1/ftdi.h>
#include <libusb-1.0/libusb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SELECT = 0x10, CDONE = 0x40, FLASH_BYTES = 1 << 20, PRODUCT = 2 };

struct libusb_device { int bus, address; char state[16], product[64]; };
static libusb_device boards[8], *listed[9], *opened;
static int board_count;

__attribute__((constructor)) static void plug_in(void) {
    FILE *file = fopen(getenv("USB_BOARDS"), "r");
    for (libusb_device *b = boards; board_count < 8; b++) {
        if (fscanf(file, "%d %d %15s %63[^\n]", &b->bus, &b->address, b->state, b->product) != 4) break;
        listed[board_count++] = b;
    }
    fclose(file);
}

static int is(libusb_device *board, const char *state) { return !strcmp(board->state, state); }

/* The flash: a W25Q32. */

static unsigned char memory[FLASH_BYTES], command;
static unsigned place, address, written, writable;

static unsigned char exchange(unsigned char byte) {
    unsigned at = place++;
    if (is(opened, "flashless")) return 0;
    if (at == 0) { command = byte; address = 0; return 0; }
    if (command == 0x9F) return at < 4 ? "\xEF\x40\x16"[at - 1] : 0;
    if (command == 0x05) return writable << 1 | (is(opened, "protected") ? 0x3C : 0);
    if (at < 4) { address = (address << 8 | byte) % FLASH_BYTES; return 0; }
    unsigned char *cell = &memory[address++ % FLASH_BYTES];
    if (command == 0x02 && writable) {
        *cell &= byte ^ (is(opened, "corrupting") && address == 300);
        if (address > written) written = address;
    }
    return command == 0x03 ? *cell : 0;
}

static void deselect(void) {
    unsigned erased = command == 0x20 ? 0x1000 : command == 0xD8 ? 0x10000 : 0;
    if (erased && writable) memset(memory + address / erased * erased, 0xFF, erased);
    if (erased || command == 0x02 || command == 0x06) writable = command == 0x06;
    place = command = 0;
}

__attribute__((destructor)) static void save(void) {
    char name[4096];
    if (!written) return;
    snprintf(name, sizeof name, "%s.%d.%d", getenv("USB_BOARDS"), opened->bus, opened->address);
    FILE *file = fopen(name, "wb");
    fwrite(memory, 1, written, file);
    fclose(file);
}

/* The FT2232H's serial engine, whose commands may be split between writes. */

static unsigned char operation[3], answers[1 << 17];
static unsigned filled, to_send, answer_count;

static void run(unsigned char byte) {
    if (to_send) {
        unsigned char answer = exchange(byte);
        if (operation[0] & MPSSE_DO_READ) answers[answer_count++] = answer;
        to_send--;
        return;
    }
    operation[filled++] = byte;
    unsigned char code = operation[0];
    int has_operands = code <= SET_BITS_LOW || code == SET_BITS_HIGH || code == TCK_DIVISOR;
    if (has_operands && filled < 3) return;
    filled = 0;
    if (code == SET_BITS_LOW && operation[1] & SELECT) deselect();
    if (code == GET_BITS_LOW || code == GET_BITS_HIGH) answers[answer_count++] = is(opened, "unstarted") ? 0 : CDONE;
    if (code < SET_BITS_LOW) to_send = 1 + operation[1] + (operation[2] << 8);
    while (to_send && !(code & MPSSE_DO_WRITE)) run(0);
}

/* libftdi */

int ftdi_write_data(struct ftdi_context *ftdi, const unsigned char *bytes, int size) {
    for (int at = 0; at < size; at++) run(bytes[at]);
    return size;
}

int ftdi_read_data(struct ftdi_context *ftdi, unsigned char *bytes, int size) {
    if (size > answer_count) size = answer_count;
    memcpy(bytes, answers, size);
    memmove(answers, answers + size, answer_count -= size);
    return size;
}

static int open_board(struct ftdi_context *ftdi, int index) {
    if (index >= board_count) { ftdi->error_str = "device not found"; return -3; }
    if (is(listed[index], "closed")) { ftdi->error_str = "usb_open() failed"; return -4; }
    ftdi->usb_dev = (libusb_device_handle *)(opened = listed[index]);
    ftdi->type = TYPE_2232H;
    ftdi->max_packet_size = 512;
    return 0;
}

int ftdi_usb_open_desc_index(struct ftdi_context *ftdi, int vendor, int product, const char *description,
                             const char *serial, unsigned index) {
    return open_board(ftdi, index);
}

int ftdi_usb_open_bus_addr(struct ftdi_context *ftdi, uint8_t bus, uint8_t device) {
    int index = 0;
    while (index < board_count && (boards[index].bus != bus || boards[index].address != device)) index++;
    return open_board(ftdi, index);
}

/* libusb. The rest of libftdi is the real one, and needs only control transfers that succeed. */

int libusb_init(libusb_context **context) { if (context) *context = NULL; return 0; }
void libusb_exit(libusb_context *context) {}
ssize_t libusb_get_device_list(libusb_context *context, libusb_device ***list) { *list = listed; return board_count; }
void libusb_free_device_list(libusb_device **list, int unreference) {}
uint8_t libusb_get_bus_number(libusb_device *board) { return board->bus; }
uint8_t libusb_get_device_address(libusb_device *board) { return board->address; }
libusb_device *libusb_get_device(libusb_device_handle *handle) { return (libusb_device *)handle; }
void libusb_close(libusb_device_handle *handle) {}
int libusb_release_interface(libusb_device_handle *handle, int interface) { return 0; }
int libusb_attach_kernel_driver(libusb_device_handle *handle, int interface) { return 0; }

int libusb_control_transfer(libusb_device_handle *handle, uint8_t type, uint8_t request, uint16_t value,
                            uint16_t index, unsigned char *data, uint16_t length, unsigned timeout) {
    return length;
}

int libusb_open(libusb_device *board, libusb_device_handle **handle) {
    *handle = (libusb_device_handle *)board;
    return is(board, "closed") ? LIBUSB_ERROR_ACCESS : 0;
}

int libusb_get_device_descriptor(libusb_device *board, struct libusb_device_descriptor *descriptor) {
    *descriptor = (struct libusb_device_descriptor){
        .idVendor = 0x0403, .idProduct = 0x6010, .iManufacturer = 1, .iProduct = PRODUCT};
    return 0;
}

/* The manufacturer overflows its column, and there is no serial number. */
int libusb_get_string_descriptor_ascii(libusb_device_handle *handle, uint8_t index, unsigned char *text, int size) {
    if (!index) return LIBUSB_ERROR_INVALID_PARAM;
    return snprintf((char *)text, size, "%s", index == PRODUCT ? libusb_get_device(handle)->product : "A Maker of Boards");
}

/* Nothing here needs time. */
int usleep(unsigned microseconds) { return 0; }
