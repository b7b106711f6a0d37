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

---@class gaugerig.Rule
---@field name string
---@field severity "error"|"warning"
---@field problem string
---@field advice string
---@field reference string

---@class gaugerig.ChipType
---@field name string
---@field needs_cell boolean
---@field pins string[]
---@field inputs string[]
---@field has_output boolean
---@field on_bus boolean
---@field faults string[]
---@field flash gaugerig.FlashType?
---@field options gaugerig.Option[]
---@field registers gaugerig.Register[]?
---@field register_size_bytes integer?
---@field rules gaugerig.Rule[]

---@class gaugerig.Catalogue
---@field chips gaugerig.ChipType[]
---@field cell { options: gaugerig.Option[], chemistries: string[] }
---@field port { name: string, rules: gaugerig.Rule[] }
---@field fault_kinds string[]
---@field fault { options: gaugerig.Option[] }
---@field rule_names string[] such as "lc709205f.crc_not_read"
local catalogue = require("gaugerig.core").catalogue()

catalogue.rule_names = {}
for _, owner in ipairs { catalogue.port, table.unpack(catalogue.chips) } do
  for _, rule in ipairs(owner.rules) do table.insert(catalogue.rule_names, owner.name .. "." .. rule.name) end
end

return catalogue
