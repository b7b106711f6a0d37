# Reads the IC version through /dev/i2c-1 each second, and tries again after any error.
import ctypes, fcntl, os, struct, time
fd = os.open("/dev/i2c-1", os.O_RDWR)
command, reply = ctypes.create_string_buffer(b"\x11"), ctypes.create_string_buffer(3)
messages = ctypes.create_string_buffer(struct.pack("HHHP", 0x0B, 0, 1, ctypes.addressof(command))
                                       + struct.pack("HHHP", 0x0B, 1, 3, ctypes.addressof(reply)))
while True:
    try:
        fcntl.ioctl(fd, 0x0707, bytearray(struct.pack("PI4x", ctypes.addressof(messages), 2)))
    except OSError:
        pass
    time.sleep(1)
