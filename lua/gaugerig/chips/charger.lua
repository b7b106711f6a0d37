-- The self-running charger. Its ready rig is charging a small cell.

---@type gaugerig.ChipFile
return {
  ready_rig = { name = "charger", cell = { capacity_mah = 200, soc_pct = 30 }, options = { port = "dcp" } },
}
