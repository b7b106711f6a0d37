-- Every chip, chemistry, fault kind and rule, as the emulators describe them.

---@class gaugerig.Register
---@field code integer
---@field name string
---@field access "R"|"W"|"R/W"
---@field unit string?
---@field size_bytes integer
---@field reset integer?
---@field min integer
---@field max integer
---@field signed boolean
---@field or_zero boolean
---@field or_all_ones boolean
---@field kind "setting"|"measurement"|"history"|"status"|"command"|"identity"|"factory"|"window"
---@field varies true? a setting that the host or the chip changes in normal use
---@field mutes_bus true? a setting that can make the chip ignore its address
---@field host_bits integer? of a status: those that only the host and a reset change
---@field is_upper_part true? the next higher bits of the row before
---@field quantity string? such as "cell_voltage_mv", which is (number + offset) * scale
---@field scale number?
---@field offset number?
---@field times_option string? the chip's option that multiplies the scale
---@field over_option string? the chip's option that divides it
---@field signed_bits integer? the width of a number in two's complement, where the row is not signed

---@class gaugerig.Rule
---@field name string
---@field severity "error"|"warning"
---@field problem string
---@field advice string
---@field reference string
---@field rests_on_history true? a verdict needs all the traffic since power-on
---@field rests_on_times true? it needs the time of each transfer
---@field rests_on_board true? it needs to know what is fitted
---@field rests_on_cell true? it needs to know what the cell was doing
---@field excused_by_lasting_fault true? correct firmware breaks it too, under such a fault
---@field excused_by_lost_write true?

---@class gaugerig.Frame what a transfer means. Places count from 1, in a read's reply or a write's bytes
---@field code integer
---@field is_write boolean
---@field value_at integer
---@field crc_at integer?
---@field right_crc integer?

---@class gaugerig.ChipType
---@field name string
---@field family string the relative that has every register, or its own name
---@field needs_cell boolean
---@field pins string[]
---@field enable_pin string?
---@field inputs string[]
---@field has_output boolean
---@field on_bus boolean
---@field has_crc boolean?
---@field needs_repeated_start boolean?
---@field decode (fun(address: integer, written: integer[], reply: integer[]): gaugerig.Frame?)?
---@field faults string[]
---@field flash gaugerig.FlashType?
---@field flash_settings_end integer? the flash fields below this address are settings
---@field options gaugerig.Option[]
---@field registers gaugerig.Register[]?
---@field register_named table<string, gaugerig.Register>
---@field register_size_bytes integer?
---@field rules gaugerig.Rule[]

---@class gaugerig.Catalogue
---@field chips gaugerig.ChipType[]
---@field cell { options: gaugerig.Option[], chemistries: string[] }
---@field port { name: string, rules: gaugerig.Rule[] }
---@field fault_kinds string[]
---@field fault { options: gaugerig.Option[] }
---@field rule_names string[] such as "lc709205f.crc_not_read"
---@field bus_rule_named table<string, gaugerig.Rule> those of I2C chips, by such a name
local catalogue = require("gaugerig.core").catalogue()

catalogue.rule_names, catalogue.bus_rule_named = {}, {}
for _, owner in ipairs { catalogue.port, table.unpack(catalogue.chips) } do
  for _, rule in ipairs(owner.rules) do
    local name = owner.name .. "." .. rule.name
    table.insert(catalogue.rule_names, name)
    if owner.on_bus then catalogue.bus_rule_named[name] = rule end
  end
end

for _, chip_type in ipairs(catalogue.chips) do
  chip_type.register_named = {}
  for _, row in ipairs(chip_type.registers or {}) do chip_type.register_named[row.name] = row end
end

return catalogue
