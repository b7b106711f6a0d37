-- Collects what is wrong with a chip's settings.

---@return gaugerig.SettingProblem[] problems
---@return gaugerig.AddProblem add
return function()
  local problems = {}
  ---@alias gaugerig.AddProblem fun(id: string, subject: string, write: gaugerig.Transfer?, format: string, ...: any)
  return problems, function(id, subject, write, format, ...)
    table.insert(problems, { id = id, subject = subject, write = write, text = format:format(...) })
  end
end
