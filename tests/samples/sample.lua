-- A shop's stock, with enough nesting to lose a bracket in.
local Stock = {}
Stock.__index = Stock

local defaults = {
  currency = "EUR",
  limits = { low = 2, high = 500 },
  shelves = {
    "front",
    "back",
  },
}

--[==[ Long comments may hold ]] and "quotes". ]==]
function Stock.new(name)
  local self = setmetatable({}, Stock)
  self.name = name or 'shop'
  self.items = {}
  return self
end

function Stock:add(item, count)
  if count <= 0 then
    error("the count must be positive: " .. count)
  elseif self.items[item] then
    self.items[item] = self.items[item] + count
  else
    self.items[item] = count
  end
end

function Stock:running_low()
  local found = {}
  for item, count in pairs(self.items) do
    if count < defaults.limits.low then
      found[#found + 1] = item
    end
  end
  table.sort(found, function(a, b)
    return a:lower() < b:lower()
  end)
  return found
end

local function drain(stock, item)
  local taken = 0
  while stock.items[item] > 0 do
    stock.items[item] = stock.items[item] - 1
    taken = taken + 1
  end
  repeat
    taken = taken // 2
  until taken < 10
  return taken
end

function Stock:describe()
  local lines = { [[
Stock report
]] }
  for index = 1, #defaults.shelves do
    lines[index + 1] = string.format("%d: %s", index, defaults.shelves[index])
  end
  return table.concat(lines, "\n"), drain
end

return Stock
