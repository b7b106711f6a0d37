# Tests the firmware with gaugerig.
#
#   @MAKE@ test    runs the scenarios in scenarios/
#   @MAKE@ sweep   looks for bugs with no test written, and also fails if something could not be judged
#
# Put your own sources and flags here, in place of the stub. --hal stm32, for one, supplies that platform's calls.
SOURCES = $(wildcard firmware-stub/*.c)
FIRMWARE_FLAGS = -Wall

GAUGERIG ?= gaugerig
OUT = build/gaugerig

.PHONY: test sweep firmware

test: firmware
	$(GAUGERIG) run scenarios --firmware $(OUT)/firmware.so $(FLAGS)

sweep: firmware
	$(GAUGERIG) check --strict --rig board.rig $(OUT)/firmware.so --out $(OUT)/findings $(FLAGS)

# Built every time, so that a changed header is never missed.
firmware:
	@mkdir -p $(OUT)
	$(GAUGERIG) cc -o $(OUT)/firmware.so $(SOURCES) $(FIRMWARE_FLAGS)
