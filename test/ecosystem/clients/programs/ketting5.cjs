// Ketting 5 replaces the global fetch when it loads, so it gets a process of its own.
const { Ketting } = require('ketting5');

async function journey(entry, newOrder) {
  const client = new Ketting(entry);
  const order = await client.follow('shop:order', { id: 1 });
  const customer = (await (await order.follow('customer').preferPush()).get()).name;

  const orders = await client.follow('shop:orders');
  let members = 0;
  for (let page = orders; page; page = (await page.hasLink('next')) && (await page.follow('next'))) {
    members += (await page.followAll('item')).length;
  }

  const created = await orders.post(newOrder);
  await created.put({ ...(await created.get()), note: 'Changed' });
  const { note } = await created.refresh();
  await created.delete();
  const problem = await created.refresh().catch((error) => error.body.detail);
  return { members, expanded: new URL(order.uri).pathname, customer, note, problem };
}

journey(process.argv[2], JSON.parse(process.argv[3])).then((result) => console.log(JSON.stringify(result)));
