// Half of each price, for the names that start with a vowel.
for (const { name, price } of items) {
  if (name) /^[aeiou]/i.test(name) && console.log(`${name}: ${price > 0 ? `$${price / 2}` : "free"}`);
}
