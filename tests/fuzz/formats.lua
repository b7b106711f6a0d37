-- Every kind of file that gaugerig reads: good samples, words worth inserting, and how it is used.
-- count is the number of inputs in a round. repair puts right what would stop nearly every input at the door.
local Sandbox = require "sandbox"
local captures = require "captures"
local files = require "gaugerig.files"
local gaugerig = require "gaugerig"
local resavings = require "resavings"
local uses = require "uses"

local sample = Sandbox.sample

local function words(text)
  local list = {}
  for word in text:gmatch "[^|]+" do table.insert(list, word) end
  return list
end

local function fixture(name) return assert(files.read(gaugerig.fixture(name))) end

local table_words = words "Time|Current|Voltage|SoC|hlut|Temperature|(mA)|/A|_uA| ms|(h)|mAh|%|(F)|1:02:03|\z
  2d 01:02:03|2026-01-31 12:00:00+01:00|#N/A|\n#|sep=;|  |1'000"

local traffic = { "0Bw 0B 2D 2D 7B", "0Bw 09 0Br 74 0E B7-", "55w 3E B1 41", "55w 3E 55r B1 41 80 00-", "55w 00 11 00",
  "55w 60 8B 05", "18w 08 1C 06", "18w 28 38 01 02", "18w 10 1C 18r 06-", "18r 12 30-", "00w 06", "6Aw 03 10 00",
  "50w-" }
local brief_traffic = { traffic[2], traffic[4], traffic[9] }
local replay = uses.command("replay", "--chip", "lc709205f", "--chip", "bq35100", "--chip", "ads7142", "--chip",
  "charger", "--sample-rate", "1MHz")

local LOG = [[
{"gaugerig_log":1}
{"event":"rig","number":1,"note":["\u00e9\n",{"a":null},true,-1.5e3]}
{"time_s":0.5,"event":"pin","chip":"bq35100","pin":"GE","level":1}
{"time_s":1.0,"event":"transfer","address":85,"written":[8],"reply":[1,2],"status":"ok","addresses_acked":2}
{"time_s":2.0,"event":"transfer","address":11,"written":[11,45],"reply":[],"status":"nack_data","addresses_acked":1}
{"event":"rig","number":2}
{"time_s":3,"event":"transfer","address":24,"written":[],"reply":[0],"status":"ok","addresses_acked":1,"speed_hz":4e5}
]]

local SKETCH = [[
#include <Wire.h>
#if defined(A) /* one */
int twice(int x = 2) { return 2 * x; } // two \
#else
template <class T> struct Box { T value; } box = { 1'000 };
#endif
const char *text = R"x(})x" "\"{";
extern "C" void tick() {}
namespace inner { int deep(); }
void setup() { later('}'); }
static unsigned long *later(char c) { return 0; }
]]

-- rjmp to itself.
local AVR_CODE = "\xFF\xCF"
local AVR_ELF =
  string.pack("<c16I2I2I4I4I4I4I4I2I2I2I2I2I2", "\127ELF\1\1\1", 2, 83, 1, 0, 52, 0, 5, 52, 32, 2, 0, 0, 0)
  .. string.pack("<" .. ("I4"):rep(16), 1, 116, 0, 0, 2, 2, 5, 2, 1, 116, 0, 0x810000, 2, 2, 6, 1)
  .. AVR_CODE .. "AVR\0\0atmega328p\0"

local function with_checksums(text)
  return (text:gsub(":(%x+)%x%x\n", function(digits)
    local sum = 0
    for pair in digits:gmatch ".." do sum = sum + tonumber(pair, 16) end
    return (":%s%02X\n"):format(digits, -sum & 0xFF)
  end))
end

return {
  { name = "cell.profile", count = 150, use = uses.profile, samples = { sample "version-1.profile" },
    words = words "gaugerig-profile|capacity_mah|charge_mv|temp_c|fast_rc_s|slow_rc_mohm|soc_pct|ocv_mv|series_mohm" },
  { name = "cycler.csv", count = 25, use = uses.command("profile", "-o", "/dev/null"), words = table_words,
    samples = { sample "pulse_test.csv", (sample "pulse_test.csv":gsub(",", ";"):gsub("%.", ",")) } },
  { name = "table.csv", count = 150, use = uses.command("profile", "-o", "/dev/null", "--high-current-ma", "20"),
    words = table_words, samples = { sample "um_b_134_table_1.csv", "mAh  ocv  hlut\n0  4.2  4.1\n90  3.0  2.9\n" } },
  { name = "dialog.txt", count = 200, use = uses.command("profile", "-o", "/dev/null"),
    samples = { sample "result.txt", sample "profile_header.txt" },
    words = words "DISCHARGE IBAT|CHARGE|100 %|vol_dis_low_0[|vol_dis_high_0[]={|socf_lluts|\z
      #define SOC_BATT_LOW_CURRENT" },
  { name = "load.csv", count = 200, use = uses.load, words = table_words,
    samples = { sample "radio_load.csv", resavings[5](sample "radio_load.csv"), resavings[7](sample "radio_load.csv"),
      "Meter\nTime\tI\n\tmA\n0:00:01,5\t1 000,5\n0:00:02\t2\n0:01:00\t3\nEnd\n" } },
  { name = "image.flash", count = 80, use = uses.flash_image, samples = { sample "version-1.flash" },
    words = words "gaugerig-flash|chip|writes|4000:| FF" },
  { name = "settings.gg.csv", count = 100, use = uses.settings, samples = { sample "meter.gg.csv" },
    words = words "* Field Order:|* Device Number|Parameter name|hex|0x|degC|degK|mOhm|V|CC Gain|Device Name" },
  { name = "stream.gm.fs", count = 100, use = uses.flash_stream, samples = { sample "eos_mode.gm.fs" },
    words = words "W:|C:|X:|SWC:| AA| 3E| 00" },
  { name = "board.rig", count = 80, use = uses.rig_file,
    samples = { fixture "tida-01546.rig", fixture "da1468x.rig", fixture "chips/bq35100.rig" },
    words = words 'cell|chip|type|flash|profile|pin_levels|firmware_pins|battery|gauge|true|{}|_ENV|0/0|("x"):rep(9)' },
  { name = "known.baseline", count = 100, use = uses.baseline, words = words "gaugerig-baseline|crash| *| -|a.b",
    samples = { "# ours\ngaugerig-baseline 1\ncrash  # It crashed.\n\nlc709205f.crc_not_read\n",
      sample "version-2.baseline", "gaugerig-baseline 2\r\ncrash *\r\nhang -  # ours\r\n" } },
  { name = "sketch.ino", count = 200, use = uses.sketch, samples = { SKETCH },
    words = words '\n#if A\n|\n#else\n|\n#endif\n|R"(|void f() {}|f();|struct |extern |\\\n|{}|()' },
  { name = "capture.vcd", count = 25, use = replay,
    samples = { captures.vcd(brief_traffic), (captures.vcd(brief_traffic):gsub("^", "$version gaugerig $end \z
      $var wire 1 G GE $end $var real 64 R rig $end\n"):gsub("#0 ", "#0 r1 R b1 G ")) },
    words = words "$end| $scope module a $end| $var wire 1 % GE $end|$upscope|$comment|\z
      \nx!|\nz\"|\n0G|\nr1 R|\nb|fs|s" },
  { name = "sigrok.txt", count = 25, use = replay,
    samples = { captures.sigrok(traffic), captures.sigrok(traffic, 1e6) },
    words = words "Start|Stop|Start repeat|ACK|NACK|Address|Data|read|write|i2c-2: |\ni2c-1: Data read: FF" },
  { name = "saleae.csv", count = 25, use = replay, samples = { captures.logic_1(traffic), captures.logic_2(traffic) },
    words = words "start|stop|address|data|true|false|Read|Write|NAK|Missing|0b0101|'a' (0x61)|2026-01-31T12:00:00Z" },
  { name = "log.jsonl", count = 40, use = replay, samples = { LOG },
    words = words 'null|true|[]|{}|[|{"a":|\\u|\\ud800|rig|pin|transfer|time_s|speed_hz|nack_address|timeout' },
  { name = "image.hex", count = 80, use = uses.firmware, repair = with_checksums, words = words ":|00|FF|\n:00000001FF",
    samples = { with_checksums ":020000020000FF\n:02000000FFCFFF\n:020000040081FF\n:0100000055FF\n:00000001FF\n" } },
  { name = "image.elf", count = 80, use = uses.firmware, is_binary = true, samples = { AVR_ELF },
    words = { "AVR\0", "\0at" } },
  { name = "program", count = 100, use = uses.firmware, is_binary = true,
    samples = { fixture "lc709205f/careful.so", assert(files.read "/bin/true"), "#!/bin/sh -e\n" } },
}
