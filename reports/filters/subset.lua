-- Applies Quarto's conditional content and page breaks, and refuses by name what the default
-- engine would otherwise drop or misprint.
local problems = require("filters.problems")

local FORMAT_NAMES = {
  html5 = { html = true },
  docx = { docx = true },
  typst = { typst = true }, -- as in Quarto, where "pdf" means LaTeX
}
local DIV_CLASSES = pandoc.List({ "landscape", "content-visible", "content-hidden" })
local SPAN_CLASSES = pandoc.List({ "underline", "smallcaps", "content-visible", "content-hidden" })
local meta

local function refuse(what)
  problems.add("The default engine does not support %s. Remove it, or use --engine quarto.", what)
end

local function is_set(path)
  local value = meta
  for key in path:gmatch("[^.]+") do
    value = type(value) == "table" and value[key] or nil
  end
  return value == true
end

local function matches(attributes)
  for name, value in pairs(attributes) do
    local sense, subject = name:match("^(%a+)%-(%a+)$")
    if (sense ~= "when" and sense ~= "unless") or (subject ~= "format" and subject ~= "meta") then
      refuse("the condition `" .. name .. "`")
    else
      local holds = subject == "meta" and is_set(value) or FORMAT_NAMES[FORMAT][value] == true
      if holds ~= (sense == "when") then return false end
    end
  end
  return true
end

local function container(allowed)
  return function(element)
    for _, class in ipairs(element.classes) do
      if not allowed:includes(class) then refuse("the class `." .. class .. "`") end
    end
    local visible = element.classes:includes("content-visible")
    if visible or element.classes:includes("content-hidden") then
      return matches(element.attributes) == visible and element.content or {}
    end
    for name in pairs(element.attributes) do
      if name ~= "custom-style" then refuse("the attribute `" .. name .. "`") end
    end
  end
end

local function raw(element)
  if element.format ~= "pandoc-json" then
    refuse(("raw %s (%s), which only one format would show"):format(element.format, element.text))
  end
end

local function image(element)
  local file = not element.src:match("^%a[%w+.-]+:") and not element.src:match("^[/\\][/\\]")
  if not file then
    problems.add("The image %s is not a file. Save it in report/ and name it there.", element.src)
  end
end

local function page_break(paragraph)
  if pandoc.utils.stringify(paragraph):match("^{{<%s*pagebreak%s*>}}$") then
    return pandoc.Div({}, { class = "pagebreak" })
  end
end

function Pandoc(document)
  meta = document.meta
  document = document:walk({ Div = container(DIV_CLASSES), Span = container(SPAN_CLASSES) })
  document = document:walk({ RawBlock = raw, RawInline = raw, Image = image, Para = page_break })
  problems.stop_if_any()
  return document
end
