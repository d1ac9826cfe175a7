-- Collects what is wrong with a document, so that one run names all of it.
local found, seen = {}, {}

local function add(message, ...)
  message = message:format(...)
  if not seen[message] then
    seen[message] = true
    found[#found + 1] = message
  end
end

local function stop_if_any()
  if #found > 0 then
    io.stderr:write(table.concat(found, "\n"), "\n")
    os.exit(1)
  end
end

return { add = add, stop_if_any = stop_if_any }
