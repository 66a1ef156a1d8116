import Kitsu from 'kitsu';

const [baseURL, newOrder] = process.argv.slice(2);
const api = new Kitsu({ baseURL, axiosOptions: { proxy: false } });

const page = await api.get('orders', { params: { embed: 'customer', limit: 1 } });
const { id } = (await api.post('orders', JSON.parse(newOrder))).data;
const { note } = (await api.patch('orders', { id, note: 'Changed' })).data;
await api.delete('orders', id);
const problem = await api.get(`orders/${id}`).catch((error) => error.errors[0].detail);

console.log(JSON.stringify({ customer: page.data[0].customer.data.name, id, note, problem }));
