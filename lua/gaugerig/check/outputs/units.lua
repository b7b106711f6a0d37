-- The units in which firmware usually shows each family of quantity.
local units = {}

---A value in it is the family's own value times scale, plus offset.
---@alias gaugerig.Unit { name: string, family: string, scale: number, offset: number }

---@type table<string, gaugerig.Unit[]> by family; its own unit is the first
units.of_family = {}

---@type table<string, gaugerig.Unit[]> what each word can mean
local by_word = {}

---@param family string
---@param rows { [1]: string, [2]: number, [3]: string?, offset: number? }[] name, scale and the words for it
local function define(family, rows)
  units.of_family[family] = {}
  for index, row in ipairs(rows) do
    local unit = { name = row[1], family = family, scale = row[2], offset = row[2] * (row.offset or 0) }
    units.of_family[family][index] = unit
    for word in (row[3] or ""):gmatch "%S+" do
      by_word[word] = by_word[word] or {}
      table.insert(by_word[word], unit)
    end
  end
end

local KELVIN, FAHRENHEIT = 273.2, 32 / 1.8

define("voltage", {
  { "mV", 1, "mv millivolt millivolts" }, { "V", 1e-3, "v volt volts" }, { "uV", 1e3, "uv microvolts" },
  { "10 mV", 0.1, "cv" }, { "0.1 V", 0.01, "dv" },
})
define("temperature", {
  { "C", 1, "c degc dc celsius deg degrees" }, { "0.1 C", 10, "dc decic" }, { "0.01 C", 100, "cc centic cdeg" },
  { "0.001 C", 1000, "mc mdegc" }, { "K", 1, "k kelvin", offset = KELVIN }, { "0.1 K", 10, "dk", offset = KELVIN },
  { "0.01 K", 100, offset = KELVIN }, { "0.001 K", 1000, "mk", offset = KELVIN },
  { "F", 1.8, "f degf df fahrenheit deg degrees", offset = FAHRENHEIT }, { "0.1 F", 18, "df", offset = FAHRENHEIT },
})
define("current", {
  { "mA", 1, "ma milliamps" }, { "A", 1e-3, "a amp amps" }, { "uA", 1e3, "ua microamps" }, { "0.1 mA", 10 },
  { "10 mA", 0.1 },
})
define("percentage", {
  { "%", 1, "% pct percent percentage" }, { "0.1 %", 10, "permille permil" }, { "0.01 %", 100 },
  { "a fraction of 1", 0.01 }, { "255ths", 2.55 },
})
define("charge", { { "mAh", 1, "mah" }, { "uAh", 1e3, "uah" }, { "Ah", 1e-3, "ah" }, { "0.1 mAh", 10 } })
define("resistance", { { "mOhm", 1, "mohm mohms" }, { "Ohm", 1e-3, "ohm ohms" } })
define("time", { { "min", 1 }, { "h", 1 / 60 }, { "s", 60 } })

---@param word string in lower case
---@return gaugerig.Unit[]?
function units.named(word) return by_word[word] end

---@param unit gaugerig.Unit
---@param value number in the family's own unit
---@return number
function units.convert(unit, value) return value * unit.scale + unit.offset end

return units
